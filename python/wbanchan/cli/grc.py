"""wbanchan grc"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import click

from ..resources import shipped

_IN_CONDA = Path(sys.base_prefix, "conda-meta").is_dir()
_QT5_QWT = '"qwt=6.3.0=*_0"'  # conda-forge's later builds are for Qt 6, and its GNU Radio accepts them
_DRAW_OFF_SCREEN = """from PyQt5 import Qt
from gnuradio import qtgui
application = Qt.QApplication(["", "-platform", "offscreen"])
qtgui.time_sink_c(64, 1, "", 1, None)"""


def grc_environment() -> dict[str, str]:
    paths = [str(shipped("grc")), *filter(None, [os.environ.get("GRC_BLOCKS_PATH")])]
    return {**os.environ, "GRC_BLOCKS_PATH": os.pathsep.join(paths)}


def find_script(name: str) -> Path | None:
    """One of GNU Radio's Python scripts: beside this Python, as in a conda environment that is not active, or on PATH.

    On Windows they end in .py, and have no first line that names a Python.
    """
    own = [
        Path(prefix, folder) for prefix in (sys.prefix, sys.base_prefix) for folder in ("bin", "Library/bin", "Scripts")
    ]
    folders = [*own, *map(Path, os.get_exec_path())]
    return next(
        (
            path
            for folder in folders
            for end in ("", ".py", "-script.py")
            if (path := folder / f"{name}{end}").is_file()
        ),
        None,
    )


def grc_program(name: str) -> list[str]:
    """Started by this Python, because GRC runs flowgraphs with the Python that it runs on."""
    script = find_script(name)
    if script is None:
        raise ValueError(f"{name} is not on PATH; {advice('gnuradio', 'gnuradio-grc')}")
    return [sys.executable, str(script)]


def advice(debian_package: str, conda_package: str) -> str:
    if _IN_CONDA:
        return f"conda install -c conda-forge {conda_package}"
    return (
        f"apt install {debian_package}"
        if shutil.which("apt")
        else f"install {debian_package} with your package manager"
    )


def ask(python: str, code: str) -> tuple[bool, str]:
    """In a process of its own, since a mismatch of libraries can crash an import. Returns the output, or the error."""
    done = subprocess.run([python, "-c", code], capture_output=True, text=True, cwd=Path(sys.prefix).anchor)
    if done.returncode:
        return False, (done.stderr.strip().splitlines() or ["it crashed"])[-1]
    return True, done.stdout.strip()


def missing_qt() -> str | None:
    for module, packages in (
        ("PyQt5.Qt", ("python3-pyqt5", "pyqt")),
        ("gnuradio.qtgui", ("gnuradio", "gnuradio-qtgui")),
    ):
        works, text = ask(sys.executable, f"import {module}")
        if not works:
            return f"the live demos need {module}, which does not import ({text}): {advice(*packages)}"
    works, text = ask(sys.executable, _DRAW_OFF_SCREEN)
    if not works:
        cure = f". Its qwt must be built for Qt 5: {advice('', _QT5_QWT)}" if _IN_CONDA else ""
        return f"the live demos need GNU Radio's Qt plots, which crash here ({text}){cure}"
    return None


@click.command("grc")
@click.argument("flowgraphs", nargs=-1)
def command(flowgraphs: tuple[str, ...]) -> None:
    """Open GNU Radio Companion with these blocks, on this Python."""
    os.execve(sys.executable, [*grc_program("gnuradio-companion"), *flowgraphs], grc_environment())
