"""The stream messages of GNU Radio's ZeroMQ blocks: raw complex64, after an optional header of index and tags."""

import struct
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import zmq

from ..io.pmt_bytes import OversizedPmtError, end_of_pmt

_HEADER = struct.Struct("=HBQQ")  # magic, version, index of the first sample, number of tags
_OFFSET = struct.Struct("=Q")
_MAGIC, _VERSION = 0x5FF0, 1
_START = _HEADER.pack(_MAGIC, _VERSION, 0, 0)[:3]


class BadMessageError(ValueError):
    """`cause` is a short, fixed name to count by."""

    def __init__(self, cause: str, detail: str) -> None:
        super().__init__(f"{cause}: {detail}")
        self.cause = cause


class WireTag(NamedTuple):
    offset: int
    key: bytes  # serialised PMTs
    value: bytes
    source: bytes


class Message(NamedTuple):
    samples: np.ndarray
    first_index: int | None = None
    tags: tuple[WireTag, ...] = ()


def encode(samples: np.ndarray, first_index: int, tags: Iterable[WireTag] = ()) -> bytes:
    parts = [_OFFSET.pack(tag.offset) + tag.key + tag.value + tag.source for tag in tags]
    return b"".join([_HEADER.pack(_MAGIC, _VERSION, first_index, len(parts)), *parts, samples.data])


def decode(frame: Any, pass_tags: bool) -> Message:
    data = memoryview(frame)
    if not len(data):
        return Message(np.zeros(0, np.complex64))
    if pass_tags:
        return _decode_tagged(data)
    if data[:3] == _START:
        try:
            _decode_tagged(data)
        except BadMessageError:
            pass  # samples that happen to start like a header
        else:
            raise BadMessageError("pass_tags mismatch", "the peer sends tag headers, but pass_tags is off here")
    return Message(_samples(data))


def _samples(data: memoryview) -> np.ndarray:
    if len(data) % 8:
        raise BadMessageError("partial sample", f"{len(data)} bytes are not whole complex64 samples")
    samples = np.frombuffer(data, np.complex64)
    return samples if samples.flags.aligned else samples.copy()


def _decode_tagged(data: memoryview) -> Message:
    if data[:2] != _START[:2]:
        raise BadMessageError("pass_tags mismatch", "pass_tags is on here, but the peer sends no tag header")
    if len(data) < _HEADER.size or data[2] != _VERSION:
        raise BadMessageError("malformed header", "it is cut short, or of an unknown version")
    *_, first_index, count = _HEADER.unpack_from(data)
    if count > len(data) // (_OFFSET.size + 3):
        raise BadMessageError("oversized header", f"{count} tags cannot fit in {len(data)} bytes")
    tags, at = [], _HEADER.size
    try:
        for _ in range(count):
            ends = [at + _OFFSET.size]
            for _ in range(3):
                ends.append(end_of_pmt(data, ends[-1]))
            tags.append(WireTag(_OFFSET.unpack_from(data, at)[0], *(bytes(data[a:b]) for a, b in zip(ends, ends[1:]))))  # noqa: RUF007
            at = ends[-1]
    except OversizedPmtError:
        raise BadMessageError("oversized header", "a tag is longer than its message, or has too many parts") from None
    except ValueError:
        raise BadMessageError("malformed header", "a tag is cut short, or holds an unknown type") from None
    samples = _samples(data[at:])
    if not all(first_index <= tag.offset < first_index + len(samples) for tag in tags):
        raise BadMessageError("malformed header", "a tag lies outside its message")
    return Message(samples, first_index, tuple(tags))


def open_socket(context: zmq.Context, kind: int, address: str, bind: bool, **options: Any) -> zmq.Socket:
    socket = context.socket(kind)
    # Without a ZAP domain, libzmq takes any stray bytes, such as an HTTP request, for a peer that speaks ZMTP 1.0.
    # It would then read samples from that, and deal samples out to it. With one, it closes the connection.
    for name, value in {"linger": 0, "zap_domain": b"wbanchan", **options}.items():
        setattr(socket, name, value)
    try:
        socket.bind(address) if bind else socket.connect(address)
    except zmq.ZMQError as error:
        socket.close()
        raise ValueError(
            f"cannot {'bind' if bind else 'connect to'} {address}: {zmq.strerror(error.errno or 0)}"
        ) from None
    return socket
