"""PMT values of tags and commands, and the times that they tell."""

import functools
from fractions import Fraction
from typing import Any

import pmt

RX_TIME = pmt.intern("rx_time")

_symbol = functools.lru_cache(maxsize=64)(pmt.intern)


def seconds_of(value: Any) -> Fraction | None:
    """UHD's time, a tuple of whole and fractional seconds. As one float it would lose samples after a few months."""
    try:
        if pmt.is_tuple(value):
            parts: tuple[Any, ...] = pmt.tuple_ref(value, 0), pmt.tuple_ref(value, 1)
        else:  # gr-pdu also writes a pair, and people a plain number
            parts = (pmt.car(value), pmt.cdr(value)) if pmt.is_pair(value) else (value,)
        return sum(
            (Fraction(pmt.to_double(part) if pmt.is_real(part) else pmt.to_uint64(part)) for part in parts), Fraction()
        )
    except (ValueError, RuntimeError, OverflowError, IndexError, TypeError):
        return None


def time_value(seconds: Fraction) -> Any:
    return pmt.make_tuple(pmt.from_uint64(int(seconds // 1)), pmt.from_double(float(seconds % 1)))


class Timeline:
    """Ties a radio's time to a channel's clock, at the first time that it is told."""

    def __init__(self) -> None:
        self._seconds_at_zero: Fraction | None = None

    def sample_at(self, seconds: Fraction, now: int, sample_rate: float) -> int:
        if self._seconds_at_zero is None:
            self._seconds_at_zero = seconds - now / Fraction(sample_rate)
        return round((seconds - self._seconds_at_zero) * Fraction(sample_rate))

    def gap(self, seconds: Fraction, now: int, sample_rate: float) -> int:
        """How many samples a stream has left out. A time that goes back ties the two anew."""
        due = self.sample_at(seconds, now, sample_rate)
        if now <= due < 2**60:
            return due - now
        self._seconds_at_zero = seconds - now / Fraction(sample_rate)
        return 0


def as_pmt(value: Any) -> Any:
    """`pmt.to_pmt` tries every type in turn, which takes longer than drawing a UWB realisation."""
    if type(value) is dict:
        facts = pmt.make_dict()
        for key, each in value.items():
            facts = pmt.dict_add(facts, _symbol(key), as_pmt(each))
        return facts
    if type(value) is int:
        return pmt.from_long(value) if abs(value) < 2**31 else pmt.to_pmt(value)
    return pmt.from_double(value) if isinstance(value, float) else pmt.to_pmt(value)


def keywords_of(message: Any) -> dict[str, Any]:
    """From a dict, or from one (keyword . value) pair as GRC's Qt controls send it."""
    if pmt.is_pair(message) and pmt.is_symbol(pmt.car(message)):
        return {pmt.symbol_to_string(pmt.car(message)): pmt.to_python(pmt.cdr(message))}
    keywords = pmt.to_python(message)
    if not isinstance(keywords, dict) or not all(isinstance(key, str) for key in keywords):
        raise ValueError("a command must be a dict of keywords, or one (keyword . value) pair")
    return keywords
