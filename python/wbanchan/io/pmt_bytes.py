"""The extent of a serialised PMT. GNU Radio's own reader trusts the lengths in it, so they are checked first."""

import struct

# Serialised PMTs: the bytes after the type code, for the types of fixed size, and the bytes of a vector's item.
_FIXED_BYTES = {0x00: 0, 0x01: 0, 0x03: 4, 0x04: 8, 0x05: 16, 0x06: 0, 0x0B: 8, 0x0D: 8}
_ITEM_BYTES = (1, 1, 2, 2, 4, 4, 8, 8, 4, 8, 8, 16)
_MAX_PARTS = 4096  # GNU Radio reads nested values recursively, and could run out of stack


class OversizedPmtError(ValueError):
    pass


def end_of_pmt(data: memoryview, at: int) -> int:
    try:
        return _walk(data, at)
    except (IndexError, KeyError, struct.error):
        raise ValueError("it is cut short, or holds an unknown type") from None


def _walk(data: memoryview, at: int) -> int:
    left = 1
    for _ in range(_MAX_PARTS):
        code, at, left = data[at], at + 1, left - 1
        if code in (0x07, 0x09):  # pair, dict
            left += 2
        elif code in (0x08, 0x0C):  # vector, tuple
            left, at = left + struct.unpack_from(">I", data, at)[0], at + 4
        elif code == 0x02:  # symbol
            at += 2 + struct.unpack_from(">H", data, at)[0]
        elif code == 0x0A:  # uniform vector
            item, count, padding = struct.unpack_from(">BIB", data, at)
            at += 6 + padding + count * _ITEM_BYTES[item]
        else:
            at += _FIXED_BYTES[code]
        if at > len(data) or left > _MAX_PARTS:
            break
        if not left:
            return at
    raise OversizedPmtError("it is longer than its data, or has too many parts")
