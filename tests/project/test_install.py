"""Both ways to install, into a temporary prefix, run from another folder. Nothing is downloaded."""

import os
import shutil
import site
import sys
import zipfile
from pathlib import Path

import pytest

from helpers import ROOT, WBANCHAN, python_with_only_the_dependencies, run

PIP = [
    sys.executable,
    "-m",
    "pip",
    "install",
    "-q",
    "--no-deps",
    "--no-build-isolation",
    "--no-index",
    "--ignore-installed",
]
FLOWGRAPH = """
from gnuradio import blocks, gr, wbanchan
graph, sink = gr.top_block(), blocks.vector_sink_c()
graph.connect(blocks.vector_source_c([1] * 99), wbanchan.fritchman(sample_rate=1e3, seed=1), sink)
graph.run()
print(len(sink.data()), wbanchan.__file__)
"""


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install") / "source"
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "__pycache__", "build", "dist"))
    return folder


@pytest.fixture
def home(tmp_path):
    """The environment of a new user."""
    (tmp_path / "home").mkdir()
    ours = ("GRC_", "PYTHONPATH", "XDG_", "NUMBA_")
    return {
        **{key: value for key, value in os.environ.items() if not key.startswith(ours)},
        "HOME": str(tmp_path / "home"),
    }


def test_cmake_installs_tests_and_uninstalls(source, tmp_path, home):
    prefix, build = tmp_path / "prefix", tmp_path / "build"
    python, packages = python_with_only_the_dependencies(prefix)
    before = set(prefix.rglob("*"))
    run(
        "cmake",
        "-S",
        source,
        "-B",
        build,
        f"-DCMAKE_INSTALL_PREFIX={prefix}",
        env={**home, "PATH": f"{python.parent}:{home['PATH']}"},
    )
    run("cmake", "--build", build)
    run("cmake", "--install", build)

    # Root may write anywhere, so a file in the cache folder's place stands in for a read-only install.
    (packages / "wbanchan/dsp/__pycache__").touch()
    assert run(python, "-c", FLOWGRAPH, cwd="/", env=home).stdout.split()[-2:] == [
        "99",
        str(packages / "gnuradio/wbanchan/__init__.py"),
    ]
    cached = {path: path.stat().st_mtime_ns for path in Path(home["HOME"]).rglob("*.nbc")}
    run(python, "-c", FLOWGRAPH, cwd="/", env=home)
    assert cached and cached == {path: path.stat().st_mtime_ns for path in Path(home["HOME"]).rglob("*.nbc")}

    assert "s4-2g4" in run(prefix / "bin/wbanchan", "list", cwd="/", env=home).stdout
    assert sorted(os.listdir(prefix / "share/gnuradio/grc/blocks")) == sorted(os.listdir(ROOT / "grc"))
    assert "100% tests passed" in run("ctest", "-R", "flowgraph", cwd=build, env=home).stdout
    run("cmake", "--build", build, "--target", "uninstall")
    assert [path for path in set(prefix.rglob("*")) - before if path.is_file()] == []


def test_cmake_names_a_missing_dependency(source, tmp_path, home):
    (tmp_path / "numba.py").write_text("raise ImportError")
    done = run("cmake", "-S", source, "-B", tmp_path / "build", ok=False, env={**home, "PYTHONPATH": str(tmp_path)})
    assert done.returncode and "python3-numba" in done.stderr


def test_pip_installs_a_wheel_and_a_git_url_and_doctor_registers_the_blocks(source, tmp_path, home):
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, source)
    (wheel,) = tmp_path.glob("*.whl")
    assert "gnuradio/__init__.py" not in zipfile.ZipFile(wheel).namelist()
    python, packages = python_with_only_the_dependencies(tmp_path / "prefix")
    run(*PIP, "--target", packages, wheel)
    assert run(python, "-c", FLOWGRAPH, cwd="/", env=home).stdout.split()[-1].startswith(str(packages))
    assert (packages / "wbanchan/share/examples/live_ofdm.grc").exists()

    sick = run(python, "-m", "wbanchan", "doctor", ok=False, cwd="/", env=home)
    assert sick.returncode and "GRC cannot see the blocks" in sick.stdout
    assert "GRC sees all" in run(python, "-m", "wbanchan", "doctor", "--fix", cwd="/", env=home).stdout
    run("grcc", "-o", tmp_path, ROOT / "examples/ofdm_fading.grc", env=home)

    clone = shutil.copytree(source, tmp_path / "clone", ignore=shutil.ignore_patterns("__pycache__"))
    for step in (
        ["init", "-q"],
        ["add", "."],
        ["-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-qm", "test"],
    ):
        run("git", *step, cwd=clone)
    run(*PIP, "--target", tmp_path / "from_git", f"git+file://{clone}")
    assert all((tmp_path / "from_git" / name).exists() for name in zipfile.ZipFile(wheel).namelist())


def test_doctor_sees_the_wrong_python_and_a_numpy_mismatch(tmp_path, home):
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path / "bare")
    (packages,) = tmp_path.glob("bare/lib/python*/site-packages")
    (packages / "click").symlink_to(Path(__import__("click").__file__).parent)
    (packages / "checkout.pth").write_text(str(ROOT / "python"))
    doctor = [tmp_path / "bare/bin/python", "-m", "wbanchan", "doctor"]
    printed = run(*doctor, ok=False, env=home).stdout
    assert "this is the wrong Python" in printed and "numba does not import" in printed
    (packages / "system.pth").write_text("\n".join(site.getsitepackages()))
    (packages / "numpy.py").write_text("__version__ = '9.0.0'")
    assert "NumPy is 9.0.0, but GNU Radio was built with" in run(*doctor, ok=False, env=home).stdout


def test_help_loads_no_heavy_library():
    loaded = run(sys.executable, "-X", "importtime", *WBANCHAN[1:], "--help").stderr
    assert "click" in loaded and not any(name in loaded for name in ("numpy", "numba", "matplotlib", "zmq"))


def test_setup_says_what_to_do_with_neither_apt_nor_conda(source, tmp_path):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/dirname").symlink_to(shutil.which("dirname"))
    done = run(shutil.which("bash"), source / "scripts/setup", env={"PATH": str(tmp_path / "bin")}, ok=False)
    assert "conda create -n radio -c conda-forge gnuradio" in done.stderr
