"""The files of GNU Radio's file_meta_sink: segments that each have a header, in the file or in a .hdr beside it."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import IO, Any

from ...doubts import warn
from ...settings import ANTENNAS, POSITIVE, Number
from ..pmt_bytes import end_of_pmt
from ..tables import listed
from .recording import COUNT, Recording, stretches, whole_samples
from .samples import SampleFormat

_HEADER_BYTES, _MAX_EXTRA_BYTES = 149, 2**20
_COMPONENTS = {0: "i8", 1: "i16_le", 2: "i32_le", 3: "i32_le", 5: "f32_le", 6: "f64_le"}
_KNOWN = {"version", "rx_rate", "rx_time", "size", "type", "cplx", "strt", "bytes", "rx_freq"}


def has_header(start: bytes) -> bool:
    """A serialised dict, whose first entry has a short symbol as its key."""
    return (
        start[:1] in (b"\x07", b"\x09") and start[1:4] == b"\x07\x02\x00" and start[5:9].replace(b"_", b"x").isalpha()
    )


def detached_header(path: Path) -> Path | None:
    header = path.with_name(f"{path.name}.hdr")
    if not header.is_file():
        return None
    with header.open("rb") as file:
        return header if has_header(file.read(16)) else None


def open_segments(path: Path, file: IO[bytes], size: int) -> Recording:
    header_path = detached_header(path)
    with (header_path or path).open("rb") as headers:
        segments = list(_segments(headers, size, inline=header_path is None))
    if not segments:
        raise ValueError("its first header is cut short")
    filled = [(header, place) for header, place in segments if place[1]] or segments[-1:]
    first, (form, *other_forms) = filled[0][0], dict.fromkeys(_format(header) for header, _ in filled)
    rate = POSITIVE("rx_rate", first["rx_rate"])
    if other_forms or any(header["rx_rate"] != rate for header, _ in filled):
        raise ValueError("its sample rate or its type changes on the way")

    places, captures, count, lost = [], [], 0, 0
    for header, (offset, size_bytes) in filled:
        # The sink leaves the time as it was when another tag starts a segment, so only a later time is news.
        lost = max(lost, round((_seconds(header) - _seconds(first)) * Fraction(rate)) - count)
        carrier = {"core:frequency": Number()("rx_freq", header["rx_freq"])} if "rx_freq" in header else {}
        captures.append({"core:sample_start": count, "core:global_index": count + lost, **carrier})
        places.append((offset, whole_samples(size_bytes, form)))
        count += places[-1][1]
    if unused := {str(key) for header, _ in filled for key in header} - _KNOWN:
        warn(f"{path}: these tags are not used: {listed(sorted(unused))}")
    recording = Recording([path, header_path or path], form, count, partial(stretches, file, places, form), rate)
    recording.metadata["captures"] = captures
    return recording


def _segments(headers: IO[bytes], size: int, inline: bool) -> Iterator[tuple[dict[str, Any], tuple[int, int]]]:
    """Each header, with the offset and the size of its samples in bytes."""
    end = 0
    while len(fixed := headers.read(_HEADER_BYTES)) == _HEADER_BYTES:
        header = _dictionary(fixed)
        if _KNOWN - {"rx_freq"} - header.keys():
            raise ValueError("a header lacks what file_meta_sink writes")
        extra_bytes = Number(_HEADER_BYTES + 1, _MAX_EXTRA_BYTES, whole=True)("strt", header["strt"]) - _HEADER_BYTES
        header = _dictionary(headers.read(extra_bytes)) | header
        start, size_bytes = headers.tell() if inline else end, COUNT("bytes", header["bytes"])
        following, last = headers.read(16), headers.tell()
        if not size_bytes and not has_header(following):  # it was not closed, so its last size was never filled in
            size_bytes = size - start - (size - start) % _format(header).frame_bytes
        if (end := start + size_bytes) > size:
            raise ValueError(f"truncated: a segment ends at byte {end}, but the file has {size}")
        yield header, (start, size_bytes)
        headers.seek(end if inline else last - len(following))
    if end < size:
        warn(f"the last {size - end} bytes of the recording are in no segment, and are not read")


def _dictionary(data: bytes) -> dict[str, Any]:
    import pmt

    try:
        end_of_pmt(memoryview(data), 0)
        return dict(pmt.to_python(pmt.deserialize_str(data)) or {})
    except (ValueError, TypeError, RuntimeError):
        raise ValueError("a header of file_meta_sink is damaged") from None


def _format(header: dict[str, Any]) -> SampleFormat:
    component = _COMPONENTS.get(COUNT("type", header["type"]))
    if component is None:
        raise ValueError(f"its samples are of type {header['type']}, which is not read")
    one = SampleFormat(("c" if header["cplx"] is True else "r") + component)
    return SampleFormat(one.datatype, ANTENNAS("the vector length", COUNT("size", header["size"]) / one.frame_bytes))


def _seconds(header: dict[str, Any]) -> Fraction:
    time = header["rx_time"]
    if not isinstance(time, tuple) or len(time) != 2:
        raise ValueError("an rx_time is not a pair of whole and fractional seconds")
    return COUNT("rx_time", time[0]) + Fraction(Number()("rx_time", time[1]))
