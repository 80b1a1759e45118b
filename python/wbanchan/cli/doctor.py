"""wbanchan doctor"""

import os
import re
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

import click

from ..resources import shipped
from .grc import advice, ask, find_script, missing_qt

_PACKAGES = {"numpy": "numpy", "scipy": "scipy", "numba": "numba", "zmq": "pyzmq", "yaml": "pyyaml"}
_PACKAGES |= {"tqdm": "tqdm", "matplotlib": "matplotlib"}
_PACKAGES |= {"aiohttp": "aiohttp", "cloudpickle": "cloudpickle", "h5py": "h5py", "soundfile": "soundfile"}

_GRC_PREFERENCES = """
from gnuradio import gr
print(gr.version(), gr.prefix(), sep="\\n")
for key in ("local_blocks_path", "global_blocks_path"):
    print(gr.prefs().get_string("grc", key, ""))
"""


@click.command("doctor")
@click.option("--fix", is_flag=True, help="Register the blocks with GRC, by copying them to its folder in your home.")
def command(fix: bool) -> None:
    """Say what is wrong with this environment."""
    findings = []
    for verdict, text in _examine(fix):
        click.secho(f"{verdict:8}{text}", fg={"PROBLEM": "red", "note": "yellow"}.get(verdict))
        findings.append(verdict)
    if "PROBLEM" in findings:
        raise SystemExit(1)


def _gnuradio_python() -> str | None:
    """The one that the first line of GRC's own script names, or else the one of the script's environment."""
    script = find_script("grcc")
    if script is None:
        return None
    words = script.read_text(errors="replace").partition("\n")[0].removeprefix("#!").split()
    named = shutil.which(words[-1]) if words and Path(words[-1]).is_absolute() and "python" in words[-1] else None
    nearby = os.pathsep.join(map(str, script.parents))
    return named or shutil.which("python3", path=nearby) or shutil.which("python", path=nearby) or sys.executable


def _examine(fix: bool) -> Iterator[tuple[str, str]]:
    ours, theirs = sys.executable, _gnuradio_python()
    for module, package in _PACKAGES.items():
        works, text = ask(ours, f"import {module}; print({module}.__version__)")
        yield (
            ("ok", f"{package} {text}")
            if works
            else ("PROBLEM", f"{package} does not import ({text}): pip install {package}")
        )

    numpy = "import numpy; print(numpy.__version__)"
    our_numpy, (known, their_numpy) = ask(ours, numpy)[1], ask(theirs, numpy) if theirs else (False, "")
    works, text = ask(ours, "from gnuradio import gr, blocks; blocks.vector_source_c([0]); print(gr.version())")
    visible = works or "No module named 'gnuradio" not in text and "cannot import name 'gr'" not in text  # noqa: RUF021
    if visible and known and our_numpy[:1].isdigit() and our_numpy.split(".")[0] != their_numpy.split(".")[0]:
        yield (
            "PROBLEM",
            f"NumPy is {our_numpy}, but GNU Radio was built with {their_numpy}: pip install numpy=={their_numpy}",
        )
    if works:
        yield "ok", f"GNU Radio {text}"
    elif visible:
        yield "PROBLEM", f"GNU Radio does not import: {text}"
    elif theirs:
        yield (
            "PROBLEM",
            f"this is the wrong Python: GNU Radio is in {theirs}. Use `{theirs} -m venv --system-site-packages`",
        )
    else:
        yield "PROBLEM", f"GNU Radio is not installed: {advice('gnuradio', 'gnuradio')}"
    if works:
        works, text = ask(ours, "from gnuradio import wbanchan")
        yield ("ok", "from gnuradio import wbanchan") if works else ("PROBLEM", f"the blocks do not import: {text}")
        if lacking := missing_qt():
            yield "note", lacking
        if not theirs:
            yield "note", f"GRC is not installed: {advice('gnuradio', 'gnuradio-grc')}"
    if theirs:
        yield _examine_grc(theirs, fix)
        if not ask(theirs, "from gnuradio import wbanchan")[0]:
            yield (
                "note",
                f"GRC runs flowgraphs with {theirs}, which does not see this install: start it with `wbanchan grc`",
            )


def _home_folder(version: str) -> Path:
    """Where GRC keeps a user's own blocks. From 3.10.11 it is the state folder, once that exists."""
    if chosen := os.environ.get("GRC_HIER_PATH"):
        return Path(chosen)
    old, state = (
        Path.home() / ".grc_gnuradio",
        Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local/state", "gnuradio"),
    )
    recent = [*map(int, re.findall(r"\d+", version))] >= [3, 10, 11]
    return state if recent and (state.exists() or not old.exists()) else old


def _examine_grc(python: str, fix: bool) -> tuple[str, str]:
    works, text = ask(python, _GRC_PREFERENCES)
    if not works:
        return "PROBLEM", f"cannot ask GNU Radio for GRC's folders: {text}"
    version, prefix, *lists = text.splitlines()
    lists += [f"{each}/share/gnuradio/grc/blocks" for each in (prefix, *["/usr/local"] * (prefix == "/usr"))]
    named = os.pathsep.join([os.environ.get("GRC_BLOCKS_PATH", ""), *lists]).split(os.pathsep)
    home, folders = _home_folder(version), [Path(folder).expanduser() for folder in named if folder]
    blocks = sorted(shipped("grc").glob("*.block.yml"))
    if fix:
        home.mkdir(parents=True, exist_ok=True)
        for block in blocks:
            shutil.copyfile(block, home / block.name)
    for block in blocks:
        found = [path for folder in (home, *folders) for path in folder.rglob(block.name)]  # GRC takes the last
        if not found:
            return "PROBLEM", "GRC cannot see the blocks: run `wbanchan doctor --fix`"
        if found[-1].read_bytes() != block.read_bytes():
            advice = "run `wbanchan doctor --fix`" if found[-1].parent == home else "remove it"
            return "PROBLEM", f"GRC reads another release's {found[-1]}: {advice}"
    return "ok", f"GRC sees all {len(blocks)} blocks"
