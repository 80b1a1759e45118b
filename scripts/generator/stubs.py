"""The two packages as an editor or a type checker sees them: each setting a keyword, with its type and its help."""

import textwrap

import wbanchan
from gnuradio.wbanchan._grc import CLASSES
from wbanchan.channels.kinds import KINDS
from wbanchan.settings import REQUIRED, Array, Choice, Flag, Number, Setting, Text, keywords_text

from .blocks import Block

_IMPORTS = """from os import PathLike
from typing import Any, Literal

from numpy.typing import ArrayLike
"""
_MODEL_IMPORTS = """from {0}models.fritchman import FritchmanModel as FritchmanModel
from {0}models.paths import PathTable as PathTable
from {0}models.rays import StoredResponses as StoredResponses
from {0}models.saleh_valenzuela import SalehValenzuela
from {0}models.tdl import TdlProfile as TdlProfile
from {0}models.trace import GainTrace as GainTrace
from {0}models.uwb_3a import LogNormalClusters
from {0}models.uwb_body import BodyBins, SingleCluster
"""
_ALSO = {
    "normalize": ["bool"],
    "paths": ["dict[str, Any]"],
    "link_file": ["dict[str, Any]"],
    "phase_noise": ["ArrayLike"],
}


def _type(name: str, declared: Setting) -> str:
    check = declared.check
    if isinstance(check, Choice):  # the names are for completion; any text passes, as a variable's does
        names = [f"Literal[{', '.join(map(repr, check.names))}]", "str"] if check.names else []
        kinds = [*names, *(kind.__name__ for kind in check.objects), *_ALSO.get(name, [])]
    elif isinstance(check, Number):
        kinds = ["int" if check.whole else "float"]
    elif isinstance(check, Text):
        kinds = ["str", "PathLike[str]"] if name.endswith("_file") else ["str", "int"] if "column" in name else ["str"]
        kinds += _ALSO.get(name, [])
    else:
        kinds = [{Flag: "bool", Array: "ArrayLike"}[type(check)]]
    return " | ".join(kinds + ["None"] * (declared.default is None or declared.optional))


def _docstring(text: str, indent: int) -> str:
    return textwrap.indent(f'"""{text}\n"""', " " * indent)


def _function(
    head: str, keywords: dict[str, Setting], result: str, doc: str, indent: int, changes: bool = False
) -> str:
    """With `changes`, a keyword that is left out keeps its value."""
    lines = [f"def {head}", "    *,"]
    for name, declared in keywords.items():
        default = " = ..." if changes else "" if declared.default is REQUIRED else f" = {declared.default!r}"
        lines.append(f"    {name}: {_type(name, declared)}{default},")
    signature = textwrap.indent("\n".join([*lines, f") -> {result}:"]), " " * indent)
    return f"{signature}\n{_docstring(f'{doc}{chr(10) * 2}{keywords_text(keywords)}', indent + 4)}"


def _update(settings: dict[str, Setting], commands: tuple[str, ...]) -> str:
    live = {name: declared for name, declared in settings.items() if declared.live}
    live |= {name: Setting(False, Flag(), name.capitalize(), "Acts once.", live=True) for name in commands}
    text = _function(
        "update(  # type: ignore[override]\n    self,",
        live,
        "None",
        "A live change. If any value is refused, none changes.",
        4,
        True,
    )
    return text


def _constructor(purpose: str, settings: dict[str, Setting], first: str | None = None) -> str:
    head = "__init__(\n    self," + (f"\n    {first}: {_type(first, settings[first])} = ...," if first else "")
    keywords = {name: each for name, each in settings.items() if name != first}
    return f"{_docstring(purpose, 4)}\n\n{_function(head, keywords, 'None', purpose, 4)}"


def package_stub() -> str:
    classes = {kind.__name__: kind for kind in KINDS.values()}
    parts, imports = [], [_IMPORTS, _MODEL_IMPORTS.format(".").rstrip()]
    for module, names in wbanchan._HOMES.items():
        for name in names:
            if name in classes:
                imports.append(f"from .{module} import {name} as _{name}")
            elif name != "scenario" and f" {name} as " not in _MODEL_IMPORTS:
                imports.append(f"from .{module} import {name} as {name}")
    for name, kind in classes.items():
        members = _constructor(kind.PURPOSE, kind.SETTINGS), _update(kind.SETTINGS, kind.COMMANDS)
        parts.append(f"class {name}(_{name}):\n" + "\n\n".join(members))
    settings = dict(KINDS["scenario"].SETTINGS)
    head = f"scenario(\n    name: {_type('name', settings.pop('name'))},"
    parts.append(_function(head, settings, "Scenario", wbanchan.scenario.__doc__.split("\n\n")[0], 0))
    names = f"__version__: str\n__all__ = {wbanchan.__all__!r}"
    return "\n\n".join(["\n".join(imports), names, *parts]) + "\n"


def blocks_stub(blocks: list[Block]) -> str:
    imports, parts = [_IMPORTS, "import wbanchan", _MODEL_IMPORTS.format("wbanchan.").rstrip()], []
    for block in blocks:
        imports.append(f"from .{block.name} import {block.name} as {'_' * bool(block.kind)}{block.name}")
        if not block.kind:
            continue
        kind, settings = CLASSES[block.kind], block.keywords
        first = next((name for name in ("name", "link_file") if name in settings), None)
        members = [_constructor(kind.PURPOSE, settings, first), f"    channel: wbanchan.{kind.__name__}"]
        members += [_update(settings, kind.COMMANDS)] * (block.kind in KINDS)  # a network's keys are its own names
        for name, declared in settings.items():
            if declared.live:
                setter = f"    def set_{name}(self, value: {_type(name, declared)}) -> None:"
                members.append(f"{setter}\n{_docstring(declared.summary()[2], 8)}")
        parts.append(f"class {block.name}(_{block.name}):\n" + "\n\n".join(members))
    return "\n\n".join(["\n".join(imports), f"__all__ = {sorted(block.name for block in blocks)!r}", *parts]) + "\n"
