"""Every choice of every menu runs with the other fields untouched, or turns its block red with the reason."""

import json
import os
import runpy
import sys

import numpy as np
import pytest
import yaml

from flowgraphs import block, compile_grc, write_flowgraph
from gnuradio import wbanchan
from helpers import ROOT, run
from wbanchan.doubts import collecting

DIALOGS = {each["id"]: each for each in (yaml.safe_load(path.read_text()) for path in sorted(ROOT.glob("grc/*.yml")))}
MENUS = [(name, field) for name, dialog in DIALOGS.items() for field in dialog["parameters"] if "options" in field]
CHOICES = [(name, {field["id"]: option}) for name, field in MENUS for option in field["options"] if "zmq" not in name]
SLIPS = {
    "did you mean 'eva'": ("wbanchan_tdl_fading", {"profile": "evaa"}),
    "as long as delays_s": ("wbanchan_tdl_fading", {"profile": "custom", "powers_db": "[0]"}),
    "needs trace": ("wbanchan_body_fading", {"model": "trace"}),
    "needs center_freq_hz": ("wbanchan_path_loss", {"model": "free-space"}),
    "needs decorrelation_s": ("wbanchan_path_loss", {"shadowing": "time"}),
    "TBD in its source": ("wbanchan_scenario", {"name": "s9-uwb"}),
    "has 5 antennas in": ("wbanchan_network", {"num_antennas": "2"}),
    "not fill_gaps": ("wbanchan_zmq_tap_in", {"fill_gaps": "True", "pass_tags": "False"}),
}
OTHERS = [
    ("wbanchan_path_loss", {"distance_m": "0.3"}),
    ("wbanchan_body_fading", {"model": "trace", "trace_file": "later.csv"}),
]


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    folder, cases = tmp_path_factory.mktemp("menus"), [*CHOICES, *SLIPS.values(), *OTHERS]
    blocks = [
        block("samp_rate", "variable", value="32000"),
        *(block(f"b{n}", name, **given) for n, (name, given) in enumerate(cases)),
    ]
    options = {"parameters": {"id": "menus", "generate_options": "no_gui"}, "states": {}}
    (folder / "menus.grc").write_text(
        yaml.dump({"options": options, "blocks": blocks, "connections": [], "metadata": {"file_format": 1}})
    )
    environment = {
        **os.environ,
        "GRC_BLOCKS_PATH": str(ROOT / "grc"),
        "HOME": str(folder),
        "QT_QPA_PLATFORM": "offscreen",
    }
    printed = run(sys.executable, ROOT / "tests/blocks/grc_driver.py", folder / "menus.grc", env=environment).stdout
    found = json.loads(printed.splitlines()[-1])
    return [found[f"b{n}"] for n in range(len(cases))]


def test_every_choice_runs_or_is_red_and_slips_give_their_reason(opened):
    red = 0
    for (name, given), seen in zip(CHOICES, opened):
        try:
            with collecting() as doubts:
                made = eval(seen["make"], {"wbanchan": wbanchan, "samp_rate": 32000})
        except ValueError as error:
            assert any(str(error) in text for text in seen["errors"]), (name, given)
            red += 1
            continue
        assert not seen["errors"] and not any("distance_m" in each.message for each in doubts), (name, given)
        if hasattr(made, "channel"):
            assert np.isfinite(made.channel.process(np.ones((made.channel.num_tx or 1, 99)))).all()
    assert 0 < red < len(CHOICES) / 5
    for cause, seen in zip(SLIPS, opened[len(CHOICES) :]):
        assert cause in "".join(seen["errors"])
    assert "0.3 m: between the antennas" in opened[-2]["face"] and not opened[-1]["errors"]


def test_every_option_is_in_words():
    for name, field in MENUS:
        assert len(set(field["option_labels"])) == len(field["options"]), (name, field["id"])
        assert not set(field["option_labels"]) & set(field["options"]) and field["label"] != "Given as"
    scenarios = next(field for name, field in MENUS if name == "wbanchan_scenario")
    assert scenarios["option_labels"][scenarios["options"].index("s4-2g4")].startswith("On the body, LOS, 2.4 GHz")


def test_variables_drive_a_menu_and_say_when_their_field_is_fixed(tmp_path, caplog):
    case = ("wbanchan_tdl_fading", {"profile": "chosen"}, 1, ["complex"])
    write_flowgraph(tmp_path / "bound.grc", [case], [block("chosen", "variable", value="'epa'")])
    compile_grc([tmp_path / "bound.grc"], tmp_path)
    graph = runpy.run_path(tmp_path / "bound.py")["bound"]()
    graph.set_chosen("etu")
    assert graph.b0.channel.profile == "etu" and "cannot change" not in caplog.text
    graph.set_samp_rate(64000)
    assert "Sample rate (hz) cannot change".lower() in caplog.text.lower()
    fixed = "\n".join(each for each in DIALOGS["wbanchan_tdl_fading"]["templates"]["callbacks"] if "cannot" in each)
    assert "sample_rate" not in fixed  # or GRC would underline it as live
