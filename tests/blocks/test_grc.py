import os
import runpy
import sys

import pytest
import yaml

from flowgraphs import compile_grc, write_flowgraph
from helpers import ROOT, free_address, run, wait_until

BLOCK_FILES = sorted(ROOT.glob("grc/*.block.yml"))
OFF_SCREEN = {"QT_QPA_PLATFORM": "offscreen"}


def test_generated_files_are_current():
    files = runpy.run_path(ROOT / "scripts" / "generate.py")["generated_files"]()
    assert set(BLOCK_FILES) <= set(files)
    assert [path.name for path, text in files.items() if path.read_text() != text] == [], "run scripts/generate.py"


def test_every_block_works_with_its_defaults_and_with_some_other_choices(tmp_path):
    cases = []
    for description in (yaml.safe_load(path.read_text()) for path in BLOCK_FILES):
        assert description["category"] == "[WBAN Channels]" and description["documentation"]
        inputs, outputs = (
            [p.get("dtype") for p in description.get(side, []) if p["domain"] == "stream"]
            for side in ("inputs", "outputs")
        )
        inputs, outputs = (each * (5 if "network" in description["id"] else 1) for each in (inputs, outputs))
        cases.append(
            (description["id"], {"address": free_address()} if "zmq" in description["id"] else {}, len(inputs), outputs)
        )
    one = (1, ["complex"])
    cases += [
        ("wbanchan_tdl_fading", {"num_tx": "2", "num_rx": "3", "doppler_hz_as": "speed_kmh"}, 2, ["complex"] * 3),
        ("wbanchan_awgn", {"num_antennas": "2", "noise_dbfs_as": "ebn0_db"}, 2, ["complex"] * 2),
        *(("wbanchan_tdl_fading", {"profile": name}, *one) for name in ("custom", "tdl-c", "flat")),
        *(("wbanchan_body_fading", {"model": name}, *one) for name in ("4g5", "rician-900m", "hbc")),
        (
            "wbanchan_uwb_channel",
            {"center_freq_hz_as": "hrp_channel", "model": "ban-cm4-90", "redraw_tag": "packet_len"},
            *one,
        ),
        ("wbanchan_path_loss", {"distance_m_as": "waypoints", "model": "free-space", "center_freq_hz": "1e9"}, *one),
        *(("wbanchan_scenario", {"name": name}, *one) for name in ("s4-hbc", "s2.1-uwb", "tg8-indoor-5g")),
    ]
    write_flowgraph(tmp_path / "everything.grc", cases)
    assert "rror" not in (lambda done: done.stdout + done.stderr)(compile_grc([tmp_path / "everything.grc"], tmp_path))
    graph = runpy.run_path(tmp_path / "everything.py")["everything"]()
    graph.start()
    channels = [n for n, case in enumerate(cases) if hasattr(type(getattr(graph, f"b{n}")), "KIND")]
    wait_until(lambda: all(len(getattr(graph, f"out{n}_0").data()) == 5000 for n in channels))
    graph.stop()
    graph.wait()


def test_grc_refuses_a_bad_value(tmp_path):
    write_flowgraph(tmp_path / "bad.grc", [("wbanchan_tdl_fading", {"doppler_hz": "4000"}, 1, ["complex"])])
    with pytest.raises(AssertionError, match="sample_rate / 10"):
        compile_grc([tmp_path / "bad.grc"], tmp_path)


def test_the_path_loss_dialog_shows_only_the_chosen_laws_parameters():
    hides = {
        p["id"]: p["hide"]
        for p in yaml.safe_load((ROOT / "grc/wbanchan_path_loss.block.yml").read_text())["parameters"]
    }

    def shown(model):
        values = {"model": model, "shadowing": "off", "distance_m_as": "distance_m"}
        return {name for name, hide in hides.items() if not hide.startswith("$") or eval(hide[2:-1], values) != "all"}

    assert shown("p1238") - shown("none") == {"distance_m", "center_freq_hz", "building", "floors", "floor_loss_db"}


# Each demo's controls, and what must then be true of the flowgraph `g`.
LIVE = {
    "ofdm": (
        {"profile": "flat", "doppler_hz": 33, "snr_db": 35},
        "g.fading.channel.profile == 'flat' and g.noise.channel.snr_db == 35 and g.meter._received > 20",
    ),
    "uwb": (
        {"model": "4a-cm8", "distance_m": 9},
        "g.channel.channel.model == '4a-cm8' and g.first_path.nitems_written(0) > 2048",
    ),
    "body": ({"position": "chest", "action": "still"}, "g.body.channel.action == 'still' and g.meter._received > 20"),
    "scenario": ({"distance_m": 1.0}, "abs(g.loss._level - 71.1) < 0.01"),
}

DRIVER = """
import time
from PyQt5 import Qt
from live_{name} import live_{name}, snippets_main_after_init
application = Qt.QApplication([])
g = live_{name}()
snippets_main_after_init(g)
g.start()
g.show()
for name, value in {controls}.items():
    getattr(g, "set_" + name)(value)
deadline = time.monotonic() + 60
while not ({condition}) and time.monotonic() < deadline:
    application.processEvents()
    time.sleep(0.02)
print("reached" if time.monotonic() < deadline else "timed out")
g.stop()
g.wait()
"""


@pytest.mark.parametrize("name", LIVE)
def test_live_demos_run_and_obey_their_controls(name, tmp_path):
    compile_grc([ROOT / "examples" / f"live_{name}.grc"], tmp_path)
    driver = DRIVER.format(name=name, controls=LIVE[name][0], condition=LIVE[name][1])
    done = run(sys.executable, "-c", driver, cwd=tmp_path, env={**os.environ, "HOME": str(tmp_path), **OFF_SCREEN})
    assert "reached" in done.stdout and "Traceback" not in done.stderr


def test_the_headless_example_receives_its_packets(tmp_path):
    compile_grc([ROOT / "examples" / "ofdm_fading.grc"], tmp_path)
    assert run(sys.executable, tmp_path / "ofdm_fading.py").stdout.count("Key: packet_num") == 20
