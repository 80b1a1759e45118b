"""The reference pages of the manual."""

from gnuradio.wbanchan._grc import CLASSES
from wbanchan.channels.kinds import KINDS
from wbanchan.models.catalogue import catalogue

from .blocks import Block

_BLOCKS = """# Block reference

The blocks are in `gnuradio.wbanchan`, and under [WBAN Channels] in GRC. A channel block takes the keywords of its
class, which are also the keys of `--channel`. A live setting has a `set_` method and works on the `cmd` port."""

_MODELS = """# Models

*Published* numbers are the source's own, *derived* ones were computed here from published ones, and *assumed*
ones are in no source. `wbanchan list` prints the same tables."""


def table(rows: list[tuple[str, ...]]) -> str:
    lines = [rows[0], ["---"] * len(rows[0]), *([f"`{row[0]}`", *row[1:]] for row in rows[1:])]
    return "\n".join(f"| {' | '.join(cells)} |".replace("*", r"\*") for cells in lines)


def block_reference(blocks: list[Block]) -> str:
    parts = [_BLOCKS]
    for block in blocks:
        rows = [
            ("Setting", "Default", "Live", "Meaning"),
            *((name, *each.summary()) for name, each in block.settings.items()),
        ]
        names = (
            [f"Class `wbanchan.{CLASSES[block.kind].__name__}`{f', stage `{block.kind}`' * (block.kind in KINDS)}."]
            if block.kind
            else []
        )
        parts += [f"## {block.name}", *names, block.purpose.replace("*", r"\*"), block.ports, table(rows)]
    return "\n\n".join(parts) + "\n"


def model_tables() -> str:
    return "\n\n".join([_MODELS, *(f"## {kind}\n\n{table(rows)}" for kind, rows in catalogue().items())]) + "\n"
