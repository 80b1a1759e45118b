"""Opens a flowgraph with GRC's own core, as its window does, and prints each block's errors and its code as JSON."""

import inspect
import json
import sys

from gnuradio.grc.core.platform import Platform

from gnuradio import gr

more = {"install_prefix": gr.prefix()} if "install_prefix" in inspect.signature(Platform.Config).parameters else {}
platform = Platform(name="test", prefs=gr.prefs(), version=gr.version(), **more)
platform.build_library()
graph = platform.make_flow_graph(sys.argv[1])
graph.rewrite()
graph.validate()
found = {
    block.name: {
        "make": block.templates.render("make"),
        "face": [
            f"{each.name}: {each.options.get(each.value, each.value)}"
            for each in block.params.values()
            if each.hide == "none"
        ],
        # Last, as a field's `hide` is evaluated, and can fail, only when it is read.
        "errors": [text for _, text in block.iter_error_messages() if "not connected" not in text],
    }
    for block in graph.blocks
    if block.key.startswith("wbanchan")
}
print(json.dumps(found))
