"""wbanchan doctor"""

import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import click

from ..resources import shipped

_PACKAGES = {"numpy": "numpy", "scipy": "scipy", "numba": "numba", "zmq": "pyzmq", "yaml": "pyyaml"}
_PACKAGES |= {"tqdm": "tqdm", "matplotlib": "matplotlib"}

_GRC_FOLDERS = """
from gnuradio import gr
from gnuradio.grc.core.Config import Config
config = Config(version=gr.version(), prefs=gr.prefs())
print(config.hier_block_lib_dir, *config.block_paths, sep="\\n")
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


def _ask(python: str, code: str) -> tuple[bool, str]:
    """In a process of its own, since a NumPy mismatch can crash the import. Returns the output, or the error."""
    done = subprocess.run([python, "-c", code], capture_output=True, text=True, cwd="/")
    if done.returncode:
        return False, (done.stderr.strip().splitlines() or ["it crashed"])[-1]
    return True, done.stdout.strip()


def _gnuradio_python() -> str | None:
    """From the first line of GRC's own script."""
    program = shutil.which("grcc")
    words = Path(program).read_text(errors="replace").partition("\n")[0].removeprefix("#!").split() if program else []
    return shutil.which(words[-1]) if words else None


def _examine(fix: bool) -> Iterator[tuple[str, str]]:
    ours, theirs = sys.executable, _gnuradio_python()
    for module, package in _PACKAGES.items():
        works, text = _ask(ours, f"import {module}; print({module}.__version__)")
        yield (
            ("ok", f"{package} {text}")
            if works
            else ("PROBLEM", f"{package} does not import ({text}): pip install {package}")
        )

    numpy = "import numpy; print(numpy.__version__)"
    our_numpy, (known, their_numpy) = _ask(ours, numpy)[1], _ask(theirs, numpy) if theirs else (False, "")
    works, text = _ask(ours, "from gnuradio import gr, blocks; blocks.vector_source_c([0]); print(gr.version())")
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
        yield "PROBLEM", "GNU Radio is not installed: apt install gnuradio"
    if works:
        works, text = _ask(ours, "from gnuradio import wbanchan")
        yield ("ok", "from gnuradio import wbanchan") if works else ("PROBLEM", f"the blocks do not import: {text}")
    if theirs:
        yield _examine_grc(theirs, fix)
        if not _ask(theirs, "from gnuradio import wbanchan")[0]:
            yield (
                "note",
                f"GRC runs flowgraphs with {theirs}, which does not see this install: start it with `wbanchan grc`",
            )


def _examine_grc(python: str, fix: bool) -> tuple[str, str]:
    works, text = _ask(python, _GRC_FOLDERS)
    if not works:
        return "PROBLEM", f"cannot ask GRC for its folders: {text}"
    home, *folders = map(Path, text.splitlines())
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
