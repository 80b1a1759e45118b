"""Reading SigMF and raw recordings, a piece at a time."""

import contextlib
import hashlib
import json
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

import numpy as np

from ..settings import ANTENNAS, POSITIVE, Number
from .samples import RAW_FORMATS, SampleFormat

_PIECE = 65536
_COUNT = Number(0, whole=True)
_ARCHIVES = (".sigmf", ".sigmf.gz", ".sigmf.xz", ".sigmf.zip")
_DAMAGE = (tarfile.TarError, zipfile.BadZipFile, zlib.error, EOFError)


def is_archive(path: Path) -> bool:
    return path.name.lower().endswith(_ARCHIVES)


def is_pair(path: Path) -> bool:
    return path.suffix.lower() in (".sigmf-meta", ".sigmf-data")


def raw_datatype(path: Path, name: str | None, flag: str) -> str:
    aliases = {"cfile": "cf32", "fc32": "cf32", "sc16": "cs16", "ci16": "cs16", "sc8": "cs8", "ci8": "cs8"}
    name = name or path.suffix.lower()[1:]
    if aliases.get(name, name) not in RAW_FORMATS:
        raise ValueError(f"the name {path} does not tell its format; give {flag} ({', '.join(RAW_FORMATS)})")
    return RAW_FORMATS[aliases.get(name, name)]


@dataclass
class Recording:
    files: list[Path]
    data: IO[bytes]
    size: int
    format: SampleFormat
    sample_rate: float | None
    metadata: dict[str, Any] = field(default_factory=lambda: {"global": {}, "captures": [], "annotations": []})

    def __post_init__(self) -> None:
        top = self.metadata["global"]
        first = _COUNT("core:offset", top.get("core:offset", 0))
        self._headers = sorted(
            (_COUNT("core:sample_start", capture.get("core:sample_start", 0)), _COUNT("core:header_bytes", size))
            for capture in self.metadata["captures"]
            if (size := capture.get("core:header_bytes"))
        )
        extra = sum(size for _, size in self._headers) + _COUNT(
            "core:trailing_bytes", top.get("core:trailing_bytes", 0)
        )
        self.count, left_over = divmod(self.size - extra, self.format.frame_bytes)
        if left_over or self.count < 0:
            raise ValueError(
                f"truncated or mismatched: {self.size} bytes are not whole samples of {self.format.frame_bytes} bytes"
            )
        for part in self.metadata["captures"] + self.metadata["annotations"]:
            end = sum(_COUNT(key, part.get(key, 0)) for key in ("core:sample_start", "core:sample_count"))
            if end > first + self.count:
                raise ValueError(f"truncated: the metadata reaches sample {end}, but the data holds {self.count}")

    def pieces(self) -> Iterator[np.ndarray]:
        """(channels, n) arrays. After the last one the checksum, if there is one, is compared."""
        wanted, digest, done = self.metadata["global"].get("core:sha512"), hashlib.sha512(), 0

        def read(size: int) -> bytes:
            data = self.data.read(size)
            if len(data) < size:
                raise ValueError(f"{self.files[-1]}: truncated: the data ends early")
            if wanted:
                digest.update(data)
            return data

        for stop, header_bytes in [*self._headers, (self.count, 0)]:
            while done < stop:
                count = min(_PIECE, stop - done)
                yield self.format.decode(read(count * self.format.frame_bytes))
                done += count
            read(header_bytes)
        read(self.size - self.data.tell())
        if wanted and str(wanted).lower() != digest.hexdigest():
            raise ValueError(f"{self.files[-1]}: the data does not match core:sha512, so it is truncated or mismatched")


@contextlib.contextmanager
def open_recording(path: Path, raw_format: str | None = None, channels: int | None = None) -> Iterator[Recording]:
    if not path.exists() and path.with_name(f"{path.name}.sigmf-meta").exists():
        path = path.with_name(f"{path.name}.sigmf-meta")
    with contextlib.ExitStack() as stack:
        try:
            try:
                if is_archive(path) or is_pair(path):
                    recording = (_open_archive if is_archive(path) else _open_pair)(path, stack)
                else:
                    raw = SampleFormat(raw_datatype(path, raw_format, "--format"), channels or 1)
                    recording = Recording([path], stack.enter_context(path.open("rb")), _size(path), raw, None)
                stated = SampleFormat(
                    RAW_FORMATS[raw_format] if raw_format else recording.format.datatype,
                    channels or recording.format.channels,
                )
                if stated != recording.format:
                    raise ValueError(
                        f"its metadata says {recording.format.channels} of {recording.format.datatype}, unlike the "
                        "flags"
                    )
            except ValueError as error:
                raise ValueError(f"{path}: {error}") from None
            yield recording
        except _DAMAGE as error:
            raise ValueError(f"{path}: the archive is damaged or truncated ({str(error).splitlines()[0]})") from None


def _size(path: Path) -> int:
    if not path.is_file():
        raise ValueError("it is not a plain file")
    return path.stat().st_size


def _open_pair(path: Path, stack: contextlib.ExitStack) -> Recording:
    meta_path = path.with_suffix(".sigmf-meta")
    metadata = _parse(meta_path.read_bytes())
    other_name = metadata["global"].get("core:dataset")
    data_path = path.with_name(Path(str(other_name)).name) if other_name else path.with_suffix(".sigmf-data")
    return _described([meta_path, data_path], stack.enter_context(data_path.open("rb")), _size(data_path), metadata)


def _open_archive(path: Path, stack: contextlib.ExitStack) -> Recording:
    """Members are read in place; nothing is unpacked."""
    opener: Any
    if path.suffix.lower() == ".zip":
        zipped = stack.enter_context(zipfile.ZipFile(path))
        sizes, opener = {member.filename: member.file_size for member in zipped.infolist()}, zipped.open
    else:
        tar = stack.enter_context(tarfile.open(path))  # noqa: SIM115
        sizes, opener = {member.name: member.size for member in tar if member.isfile()}, tar.extractfile
    names = [
        name.removesuffix("meta")
        for name in sizes
        if name.endswith(".sigmf-meta") and not Path(name).name.startswith("._")
    ]
    if len(names) != 1 or f"{names[0]}data" not in sizes:
        raise ValueError(f"an archive must hold one recording with its data; this has {len(names)} metadata files")
    metadata = _parse(opener(f"{names[0]}meta").read())
    return _described([path], opener(f"{names[0]}data"), sizes[f"{names[0]}data"], metadata)


def _parse(text: bytes) -> dict[str, Any]:
    try:
        metadata = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise ValueError(f"the metadata is not JSON: {error}") from None
    if not isinstance(metadata, dict) or not isinstance(metadata.get("global"), dict):
        raise ValueError("the metadata has no `global` object")
    for key, holder in (("captures", metadata), ("annotations", metadata), ("core:extensions", metadata["global"])):
        holder[key] = holder.get(key) or []
        if not isinstance(holder[key], list) or not all(isinstance(part, dict) for part in holder[key]):
            raise ValueError(f"`{key}` in the metadata must be a list of objects")
    return metadata


def _described(files: list[Path], data: IO[bytes], size: int, metadata: dict[str, Any]) -> Recording:
    top = metadata["global"]
    sample_format = SampleFormat(
        top.get("core:datatype"), ANTENNAS("core:num_channels", top.get("core:num_channels", 1))
    )
    rate = top.get("core:sample_rate")
    return Recording(
        files, data, size, sample_format, None if rate is None else POSITIVE("core:sample_rate", rate), metadata
    )
