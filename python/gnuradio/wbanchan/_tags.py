"""PMT values of tags and commands."""

from fractions import Fraction
from typing import Any

import pmt

RX_TIME, RX_RATE = pmt.intern("rx_time"), pmt.intern("rx_rate")


def seconds_of(value: Any) -> Fraction | None:
    """UHD's time, a tuple of whole and fractional seconds. As one float it would lose samples after a few months."""
    try:
        return pmt.to_uint64(pmt.tuple_ref(value, 0)) + Fraction(pmt.to_double(pmt.tuple_ref(value, 1)))
    except (ValueError, RuntimeError, OverflowError, IndexError):
        return None


def time_value(seconds: Fraction) -> Any:
    return pmt.make_tuple(pmt.from_uint64(int(seconds // 1)), pmt.from_double(float(seconds % 1)))


def keywords_of(message: Any) -> dict[str, Any]:
    """From a dict, or from one (keyword . value) pair as GRC's Qt controls send it."""
    if pmt.is_pair(message) and pmt.is_symbol(pmt.car(message)):
        return {pmt.symbol_to_string(pmt.car(message)): pmt.to_python(pmt.cdr(message))}
    keywords = pmt.to_python(message)
    if not isinstance(keywords, dict) or not all(isinstance(key, str) for key in keywords):
        raise ValueError("a command must be a dict of keywords, or one (keyword . value) pair")
    return keywords


def same_tag(first: Any, second: Any) -> bool:
    return bool(first.offset == second.offset and pmt.eq(first.key, second.key))
