"""Reading a file within a limit, and writing one whole or not at all, and never over an input."""

import contextlib
import hashlib
import os
import secrets
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path


def read_limited(path: Path, most_bytes: int) -> bytes:
    with path.open("rb") as file:
        size = os.fstat(file.fileno()).st_size
        data = file.read((size or most_bytes) + 1) if size <= most_bytes else b""  # a pipe has no size
    if max(size, len(data)) > most_bytes:
        raise ValueError(f"{path} is larger than {most_bytes >> 20} MiB, which is the limit")
    return data


def digest(path: Path) -> str:
    total = hashlib.sha256()
    with path.open("rb") as file:
        while piece := file.read(2**20):
            total.update(piece)
    return total.hexdigest()


def check_target(path: Path, inputs: Iterable[Path] = ()) -> None:
    """Refuse now what could not, or must not, be written at the end of a long job."""
    if any(path.exists() and source.exists() and path.samefile(source) for source in inputs):
        raise ValueError(f"{path} would overwrite the input; choose another name")
    if not path.parent.is_dir():
        raise ValueError(f"cannot write {path}: the folder {path.parent} does not exist")
    if path.exists() and not path.is_file():
        raise ValueError(f"cannot write {path}: it exists and is not a plain file")


def check_writable(path: Path) -> None:
    """Refuse now a folder in which no file can be made."""
    try:
        tempfile.TemporaryFile(dir=path.parent).close()
    except OSError as error:
        raise ValueError(f"cannot write {path}: {error.strerror}") from None


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary path that becomes `path` if the block succeeds, and is removed if it does not."""
    check_target(path)
    temporary = path.with_name(f".{path.stem[:100]}.{secrets.token_hex(4)}{path.suffix}")
    try:
        yield temporary
        os.replace(temporary, path)
    finally:
        temporary.unlink(missing_ok=True)
