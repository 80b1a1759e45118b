import ast
import importlib.util
import re
import sys

import pytest

from helpers import ROOT, run

# Each imports only from those before it, or from its own layer.
ORDER = (
    "log doubts settings seeds resources < models dsp < io tracks < channels < network radios < server analysis < cli"
)
LAYERS = {name: number for number, layer in enumerate(ORDER.split("<")) for name in layer.split()}
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def test_imports_point_one_way():
    for path in ROOT.glob("python/wbanchan/*/**/*.py"):
        parts = path.relative_to(ROOT / "python").parts
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level:
                target = importlib.util.resolve_name(
                    "." * node.level + (node.module or ""), ".".join(parts[:-1])
                ).split(".")
                assert len(target) == 1 or LAYERS[target[1]] <= LAYERS[parts[1]], f"{path} imports {target}"


def test_the_emulator_runs_without_gnu_radio():
    code = "import sys; sys.modules['gnuradio'] = sys.modules['pmt'] = None; from wbanchan import *"
    code += "; import wbanchan.server.loop; print(Awgn(seed=1).process([0]).shape)"
    assert run(sys.executable, "-c", code).stdout == "(1,)\n"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_manuals_links(page):
    links = re.findall(r"\]\(([^)#:]+)[)#]", page.read_text())
    assert [link for link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize(
    ("script", "printed"), [("uwb_ranging.py", r"error: 0\.[012]"), ("body_fades.py", r"first second: S\d")]
)
def test_example_scripts(script, printed):
    assert re.search(printed, run(sys.executable, ROOT / "examples" / script).stdout)
