"""Print the folder, relative to an install prefix, in which this Python looks for packages."""

import site
import sys
from pathlib import Path

prefix = Path(sys.argv[1]).resolve()
searched = [Path(folder).resolve() for folder in (*site.getsitepackages(), site.getusersitepackages())]
inside = [folder.relative_to(prefix) for folder in searched if folder.is_relative_to(prefix)]
inside = [folder for folder in inside if folder.parts[0].startswith("lib")]  # /usr/local is not the prefix /usr's
if not inside:
    inside = [Path("lib/python{}.{}/site-packages".format(*sys.version_info))]
    print(f"-- Python does not search this prefix: add {prefix / inside[0]} to PYTHONPATH", file=sys.stderr)
print(inside[0])
