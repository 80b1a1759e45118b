"""Writing and compiling GRC files."""

import os
import sys
from shutil import which

import yaml

from helpers import ROOT, run


def compile_grc(paths, folder):
    environment = {
        **os.environ,
        "GRC_BLOCKS_PATH": str(ROOT / "grc"),
        "HOME": str(folder),
        "QT_QPA_PLATFORM": "offscreen",
    }
    return run(sys.executable, which("grcc"), "-o", folder, *paths, env=environment)


def block(name, kind, /, **parameters):
    return {"name": name, "id": kind, "parameters": parameters, "states": {"state": "enabled", "coordinate": [0, 0]}}


def write_flowgraph(path, cases, variables=()):
    """Each case is one of our blocks and its parameters, between a short source and a sink."""
    blocks, connections = [block("samp_rate", "variable", value="32000"), *variables], []
    for number, (kind, parameters, inputs, outputs) in enumerate(cases):
        blocks.append(block(f"b{number}", kind, **parameters))
        for port in range(inputs):
            blocks.append(block(f"in{number}_{port}", "blocks_vector_source_x", vector="[1] * 5000", repeat="False"))
            connections.append([f"in{number}_{port}", "0", f"b{number}", str(port)])
        for port, dtype in enumerate(outputs):
            blocks.append(block(f"out{number}_{port}", "blocks_vector_sink_x", type=dtype))
            connections.append([f"b{number}", str(port), f"out{number}_{port}", "0"])
    options = {"parameters": {"id": path.stem, "generate_options": "no_gui", "run_options": "run"}, "states": {}}
    path.write_text(
        yaml.dump({"options": options, "blocks": blocks, "connections": connections, "metadata": {"file_format": 1}})
    )
