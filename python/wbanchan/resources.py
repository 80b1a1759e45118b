"""The GRC files that ship with the package."""

from pathlib import Path


def shipped(name: str) -> Path:
    """The folder `grc` or `examples`: inside an installed package, or at the top of a checkout."""
    package = Path(__file__).resolve().parent
    return package / "share" / name if (package / "share").is_dir() else package.parents[1] / name
