"""SigMF pairs and archives."""

import contextlib
import copy
import hashlib
import io
import json
import lzma
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any

import numpy as np

from ... import __version__
from ...doubts import warn
from ...settings import ANTENNAS, POSITIVE
from ..files import read_limited, replacing
from .recording import COUNT, Recording, decoded, first_index, plain_size, read_exactly, whole_samples
from .samples import SampleFormat

DAMAGE = (tarfile.TarError, zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError)
MAX_METADATA_BYTES = 2**26

_ARCHIVES = (".sigmf", ".sigmf.gz", ".sigmf.xz", ".sigmf.zip")
_EXTENSION = {"name": "wbanchan", "version": "1.0.0", "optional": True}


def is_archive(path: Path) -> bool:
    return path.name.lower().endswith(_ARCHIVES)


def check_archive_name(path: Path) -> None:
    if is_archive(path) and path.suffix.lower() != ".sigmf":
        raise ValueError(f"{path}: compressed archives are only read; end the name in .sigmf")


def is_pair(path: Path) -> bool:
    return path.suffix.lower() in (".sigmf-meta", ".sigmf-data")


def pair_of(path: Path) -> list[Path]:
    return [path.with_suffix(".sigmf-meta"), path.with_suffix(".sigmf-data")]


def open_pair(path: Path, stack: contextlib.ExitStack) -> Recording:
    meta_path = path.with_suffix(".sigmf-meta")
    metadata = _parse(read_limited(meta_path, MAX_METADATA_BYTES))
    other_name = metadata["global"].get("core:dataset")
    data_path = path.with_name(Path(str(other_name)).name) if other_name else path.with_suffix(".sigmf-data")
    return _described(
        [meta_path, data_path], stack.enter_context(data_path.open("rb")), plain_size(data_path), metadata
    )


def open_archive(path: Path, stack: contextlib.ExitStack) -> Recording:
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
    if sizes[f"{names[0]}meta"] > MAX_METADATA_BYTES:
        raise ValueError(f"its metadata is larger than {MAX_METADATA_BYTES >> 20} MiB, which is the limit")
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
    for extension in metadata["global"]["core:extensions"]:
        if extension.get("optional") is False and extension.get("name") != "wbanchan":
            raise ValueError(f"it requires the extension {str(extension.get('name'))[:60]!r}, which is not known here")
    return metadata


def _described(files: list[Path], data: IO[bytes], size: int, metadata: dict[str, Any]) -> Recording:
    top, first = metadata["global"], first_index(metadata)
    form = SampleFormat(top.get("core:datatype"), ANTENNAS("core:num_channels", top.get("core:num_channels", 1)))
    headers = sorted(
        (COUNT("core:sample_start", capture.get("core:sample_start", 0)) - first, COUNT("core:header_bytes", length))
        for capture in metadata["captures"]
        if (length := capture.get("core:header_bytes"))
    )
    trailing = COUNT("core:trailing_bytes", top.get("core:trailing_bytes", 0))
    if "wbanchan:channels" in top and "core:sha512" not in top:  # a server is writing it, or was killed as it did
        size -= size % form.frame_bytes
    count = whole_samples(size - trailing - sum(length for _, length in headers), form)
    _check_reach(files[0], metadata, count)
    if headers and headers[-1][0] > count:
        raise ValueError(f"truncated: a capture starts at sample {headers[-1][0]}, but the data holds {count}")

    def pieces() -> Iterator[np.ndarray]:
        """After the last one the checksum, if there is one, is compared."""
        wanted, digest, done = top.get("core:sha512"), hashlib.sha512(), 0

        def read(length: int) -> bytes:
            piece = read_exactly(data, length)
            digest.update(piece if wanted else b"")
            return piece

        data.seek(0)
        for stop, length in [*headers, (count, trailing)]:
            yield from decoded(read, stop - done, form)
            for at in range(0, length, 2**20):
                read(min(length - at, 2**20))
            done = stop
        if wanted and str(wanted).lower() != digest.hexdigest():
            raise ValueError(f"{files[-1]}: the data does not match core:sha512, so it is truncated or mismatched")

    rate = top.get("core:sample_rate")
    return Recording(files, form, count, pieces, None if rate is None else POSITIVE("core:sample_rate", rate), metadata)


def _check_reach(path: Path, metadata: dict[str, Any], count: int) -> None:
    """A part that only runs over the end is a slip of its writer. One that starts beyond it shows lost data."""
    end, overs = COUNT("core:offset", metadata["global"].get("core:offset", 0)) + count, []
    for part in metadata["captures"] + metadata["annotations"]:
        start, length = (COUNT(key, part.get(key, 0)) for key in ("core:sample_start", "core:sample_count"))
        if start + bool(length) > end:
            raise ValueError(f"truncated: the metadata reaches sample {start + length}, but the data holds {count}")
        overs += [start + length - end] * (start + length > end)
    if overs:
        warn(f"{path}: an annotation runs {max(overs)} samples beyond the end of the data")


@contextlib.contextmanager
def writing_sigmf(
    path: Path, form: SampleFormat, source: Recording, sample_rate: float | None, stages: list[Any]
) -> Iterator[Callable[[bytes], None]]:
    check_archive_name(path)
    with contextlib.ExitStack() as stack:
        temporaries = [stack.enter_context(replacing(each)) for each in (pair_of(path) if is_pair(path) else [path])]
        data: IO[bytes] = stack.enter_context(
            tempfile.TemporaryFile(dir=path.parent) if is_archive(path) else temporaries[-1].open("wb")  # noqa: SIM115
        )
        digest = hashlib.sha512()

        def write(encoded: bytes) -> None:
            data.write(encoded)
            digest.update(encoded)

        yield write
        metadata = metadata_text(source, form, sample_rate, digest.hexdigest(), stages)
        if is_archive(path):
            write_archive(temporaries[0], path.stem, metadata, data)
        else:
            temporaries[0].write_bytes(metadata)


def metadata_text(
    recording: Recording, form: SampleFormat, sample_rate: float | None, sha512: str | None, stages: list[Any]
) -> bytes:
    metadata = copy.deepcopy(recording.metadata)
    top = metadata["global"]
    for key in ("core:dataset", "core:trailing_bytes", "core:data_doi", "core:meta_doi", "core:collection"):
        top.pop(key, None)  # these describe the old file
    for capture in metadata["captures"]:
        capture.pop("core:header_bytes", None)
    metadata["captures"] = metadata["captures"] or [{"core:sample_start": top.get("core:offset", 0)}]
    top.setdefault("core:version", "1.2.0")
    earlier = top.get("wbanchan:channels")
    top |= {
        "core:datatype": form.datatype,
        "core:num_channels": form.channels,
        **({"core:sample_rate": sample_rate} if sample_rate else {}),
        **({"core:sha512": sha512} if sha512 else {}),
        "core:extensions": [*(e for e in top.get("core:extensions", []) if e.get("name") != "wbanchan"), _EXTENSION],
        "wbanchan:channels": [
            *(earlier if isinstance(earlier, list) else []),
            {"release": __version__, "stages": stages},
        ],
    }
    return json.dumps(metadata, indent=2).encode() + b"\n"


def write_archive(path: Path, name: str, metadata: bytes, data: IO[bytes]) -> None:
    with tarfile.open(path, "w", format=tarfile.PAX_FORMAT) as tar:
        for suffix, content in (("meta", io.BytesIO(metadata)), ("data", data)):
            member = tarfile.TarInfo(f"{name}/{name}.sigmf-{suffix}")
            member.size = content.seek(0, io.SEEK_END)
            content.seek(0)
            tar.addfile(member, content)
