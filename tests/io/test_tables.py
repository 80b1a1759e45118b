import numpy as np
import pytest
from scipy.io import savemat

import wbanchan as wb
from wbanchan.channels.stages import build, parse_stage

CLEAN = "delay_ns,power_db,k_factor\n0,0,2.5\n30.5,-1.5,0\n1070,-3,0\n"


@pytest.mark.parametrize(
    "saved",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace(",", ";").replace(".", ",").replace("\n", "\r\n").encode(),
        ("sep=;\nCorridor, run 3, 2026;;\n;;\n" + CLEAN.upper().replace(",", ";") + ";;\n\n").encode(),
        CLEAN.replace("\n", ",,\r").encode(),
        CLEAN.replace(",", "   ").encode(),
        '# Büro\n"Delay (µs)", "Power [dB]", K\n"0","0","2,5"\n"0,0305","-1,5",\n"1,07","-3",\n'.encode("cp1252"),
        CLEAN.replace("-", "\N{MINUS SIGN}").encode(),
    ],
)
def test_a_table_as_people_save_it_reads_like_a_clean_one(tmp_path, saved):
    (tmp_path / "paths.csv").write_bytes(saved)
    profile = build("tdl", sample_rate=1e6, profile_file=tmp_path / "paths.csv", seed=1).paths
    assert profile.delays_s == pytest.approx((0, 30.5e-9, 1070e-9), rel=1e-12, abs=0)
    assert (profile.powers_db, profile.k_factors) == ((0, -1.5, -3), (2.5, 0, 0))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "is empty"),
        ("delay_ns,power_db\n", "no rows of numbers"),
        ("0,0\n1,-3\n", "no header row"),
        ("delay,power_db\n0,0\n", "its columns are delay, power_db"),
        (CLEAN.replace("-1.5", "weak"), "line 3, column 2: 'weak'"),
        (CLEAN.replace("-1.5", ""), "line 3, column 2: the cell is empty"),
        (CLEAN.replace("0,0,2.5", "x,y,2.5"), "line 2"),
        ("time_s,1,2\n0,-60,-70\n", "line 1 mixes names and numbers"),
        (CLEAN.replace("30.5", "#DIV/0!"), "line 3, column 1: '#div/0!'"),
        (CLEAN.replace("30.5", "30").replace("1070", '"1,070"'), "thousands"),
        (CLEAN[:-3], "line 4: 2 cells"),
        (CLEAN.replace("1070", '"1,070"'), "thousands"),
        (CLEAN.replace("k_factor", "power_db"), "more than one column"),
        ("PK\x03\x04", "save it as CSV"),
    ],
)
def test_a_bad_table_names_the_cause(tmp_path, text, cause):
    (tmp_path / "paths.csv").write_text(text)
    with pytest.raises(ValueError, match=cause):
        wb.read_profile(tmp_path / "paths.csv")


LOSSES = np.array([[60, 70.5], [61, np.nan], [62, 72.5]])


@pytest.mark.parametrize(
    ("name", "write", "options", "step_s"),
    [
        ("castalia.csv", lambda p: np.savetxt(p, LOSSES, delimiter=","), {"column": 1, "values": "castalia"}, 0.005),
        (
            "nicta.mat",
            lambda p: savemat(p, {"data": {"plHip": -LOSSES[:, 0], "plWrist": -LOSSES[:, 1], "who": "x"}}),
            {"column": "plwrist", "step_s": 0.2},
            0.2,
        ),
        ("unheard.csv", lambda p: p.write_text("1,,70.5\n1,,\n1,,72.5\n"), {"column": 2, "values": "castalia"}, 0.005),
        ("array.npy", lambda p: np.save(p, LOSSES), {"column": "1", "values": "loss", "step_s": 1}, 1),
        ("one.csv", lambda p: p.write_text("Loss (dB)\n70,5\nNA\n72,5\n"), {"step_s": 1}, 1),
        ("marker.csv", lambda p: p.write_text("-70.5\n0\n-72.5\n"), {"step_s": 1, "values": "gain", "gap_value": 0}, 1),
        ("timed.csv", lambda p: p.write_text("time_ms,gain_db,note\n10,-70.5,a\n30,-72.5,\n"), {"step_s": 0.01}, 0.01),
    ],
)
def test_trace_layouts(tmp_path, caplog, name, write, options, step_s):
    write(tmp_path / name)
    trace = wb.read_trace(tmp_path / name, **options)
    assert (trace.gain_db.tolist(), trace.step_s, trace.gap_count) == ([-70.5, -71.5, -72.5], step_s, 1)
    assert "1 of 3 steps are gaps" in caplog.text
    keywords = {f"trace_{key}": value for key, value in options.items()}
    assert build("body", sample_rate=1e3, trace_file=tmp_path / name, seed=1, **keywords).process([1]) == pytest.approx(
        10 ** (-70.5 / 20)
    )
    assert build("fritchman", sample_rate=1e3, trace_file=tmp_path / name, seed=1, **keywords).state == 3


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({}, "has 2 columns"),
        ({"column": 2}, "numbered 0 to 1"),
        ({"column": 0}, "gains or losses"),
        ({"column": 0, "values": "loss"}, "give the step"),
    ],
)
def test_a_trace_is_never_guessed_at(tmp_path, options, cause):
    np.savetxt(tmp_path / "trace.csv", LOSSES)
    with pytest.raises(ValueError, match=cause):
        wb.read_trace(tmp_path / "trace.csv", **options)


def test_pickles_are_not_loaded(tmp_path):
    np.save(tmp_path / "trace.npy", np.array([{}, {}]))
    with pytest.raises(ValueError, match="no plain arrays"):
        wb.read_trace(tmp_path / "trace.npy")


def test_stage_text():
    text = "TDL:custom, delays_s=[0, 1e-6],precoder=[[1,0],[0,1j]],profile_file='a,b.csv'"
    wanted = {
        "profile": "custom",
        "delays_s": ["0", "1e-6"],
        "precoder": [["1", "0"], ["0", "1j"]],
        "profile_file": "a,b.csv",
    }
    assert parse_stage(text) == ("tdl", wanted)
    with pytest.raises(ValueError, match="brackets"):
        parse_stage("tdl:delays_s=0,1e-6")
