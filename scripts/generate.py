"""Write the GRC block files, the type stubs, docs/blocks.md and docs/models.md from the declarations in the code.

Run it after changing a setting or a model. A test fails while the files are stale.
"""

import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "scripts"))

from generator import grc, manual, stubs  # noqa: E402
from generator.blocks import all_blocks  # noqa: E402

NOTICE = "Written by scripts/generate.py; change the code, not this file."


def generated_files() -> dict[Path, str]:
    blocks = all_blocks()
    commented = {
        **{f"grc/wbanchan_{block.name}.block.yml": grc.block_yaml(block) for block in blocks},
        "python/wbanchan/__init__.pyi": stubs.package_stub(),
        "python/gnuradio/wbanchan/__init__.pyi": stubs.blocks_stub(blocks),
    }
    pages = {"docs/blocks.md": manual.block_reference(blocks), "docs/models.md": manual.model_tables()}
    return {
        **{ROOT / name: f"# {NOTICE}\n{text}" for name, text in commented.items()},
        **{ROOT / name: f"<!-- {NOTICE} -->\n{text}" for name, text in pages.items()},
    }


if __name__ == "__main__":
    for path, text in generated_files().items():
        path.write_text(text, encoding="utf-8")
