"""Streaming a recording through a chain into a new recording."""

import contextlib
import copy
import hashlib
import io
import json
import tarfile
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any

import numpy as np

from .. import __version__
from ..channels.chain import Chain
from ..io.files import replacing
from ..io.recordings import Recording, is_archive, is_pair, raw_datatype
from ..io.samples import RAW_FORMATS, SampleFormat

_EXTENSION = {"name": "wbanchan", "version": "1.0.0", "optional": True}


def aligned_output(recording: Recording, chain: Chain) -> Iterator[np.ndarray]:
    """The chain's output with its filter delay taken out: as long as the input, and in line with it."""
    to_skip = chain.delay_samples
    flush = np.zeros((recording.format.channels, to_skip), np.complex64)
    for source in (recording.pieces(), [flush]):
        for piece in source:
            output = np.atleast_2d(chain.process(piece))
            yield output[:, to_skip:]
            to_skip = max(to_skip - output.shape[1], 0)


def apply_chain(
    recording: Recording, chain: Chain, stages: list[dict[str, Any]], path: Path, raw_format: str | None,
    sample_rate: float | None, progress: Callable[[int], Any],
) -> int:  # fmt: skip
    """Write the output whole or not at all, and return how many samples were clipped. `stages` goes in the metadata."""
    if chain.num_tx not in (None, recording.format.channels):
        raise ValueError(
            f"the recording has {recording.format.channels} channels, but the chain has num_tx={chain.num_tx}"
        )
    sigmf = is_archive(path) or is_pair(path)
    targets = [path.with_suffix(".sigmf-meta"), path.with_suffix(".sigmf-data")] if is_pair(path) else [path]
    if any(target.exists() and target.samefile(source) for target in targets for source in recording.files):
        raise ValueError(f"{path} would overwrite the input; choose another name")
    if is_archive(path) and path.suffix.lower() != ".sigmf":
        raise ValueError(f"{path}: compressed archives are only read; end the name in .sigmf")
    datatype = RAW_FORMATS[raw_format or "cf32"] if sigmf else raw_datatype(path, raw_format, "--output-format")
    output_format = SampleFormat(datatype, chain.num_rx or recording.format.channels)

    with contextlib.ExitStack() as stack:
        temporaries = [stack.enter_context(replacing(target)) for target in targets]
        data: IO[bytes] = stack.enter_context(
            tempfile.TemporaryFile(dir=path.parent) if is_archive(path) else temporaries[-1].open("wb")  # noqa: SIM115
        )
        digest, clipped = hashlib.sha512(), 0
        for output in aligned_output(recording, chain):
            encoded, more_clipped = output_format.encode(output)
            data.write(encoded)
            if sigmf:
                digest.update(encoded)
            clipped += more_clipped
            progress(output.shape[1])
        metadata = _metadata(recording, output_format, sample_rate, digest.hexdigest(), stages)
        if is_archive(path):
            _write_archive(temporaries[0], path.stem, metadata, data)
        elif sigmf:
            temporaries[0].write_bytes(metadata)
    return clipped


def _metadata(
    recording: Recording, form: SampleFormat, sample_rate: float | None, sha512: str, stages: list[Any]
) -> bytes:
    metadata = copy.deepcopy(recording.metadata)
    top = metadata["global"]
    for key in ("core:dataset", "core:trailing_bytes", "core:data_doi", "core:meta_doi", "core:collection"):
        top.pop(key, None)  # these describe the old file
    for capture in metadata["captures"]:
        capture.pop("core:header_bytes", None)
    metadata["captures"] = metadata["captures"] or [{"core:sample_start": 0}]
    top.setdefault("core:version", "1.2.0")
    earlier = top.get("wbanchan:channels")
    top |= {
        "core:datatype": form.datatype,
        "core:num_channels": form.channels,
        **({"core:sample_rate": sample_rate} if sample_rate else {}),
        "core:sha512": sha512,
        "core:extensions": [*(e for e in top.get("core:extensions", []) if e.get("name") != "wbanchan"), _EXTENSION],
        "wbanchan:channels": [
            *(earlier if isinstance(earlier, list) else []),
            {"release": __version__, "stages": stages},
        ],
    }
    return json.dumps(metadata, indent=2).encode() + b"\n"


def _write_archive(path: Path, name: str, metadata: bytes, data: IO[bytes]) -> None:
    with tarfile.open(path, "w", format=tarfile.PAX_FORMAT) as tar:
        for suffix, content in (("meta", io.BytesIO(metadata)), ("data", data)):
            member = tarfile.TarInfo(f"{name}/{name}.sigmf-{suffix}")
            member.size = content.seek(0, io.SEEK_END)
            content.seek(0)
            tar.addfile(member, content)
