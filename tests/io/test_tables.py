import numpy as np
import pytest
from scipy.io import savemat

import wbanchan as wb
from helpers import doubt, no_doubts
from wbanchan.channels.stages import build, parse_stage
from wbanchan.models.tdl import PROFILES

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


def saved(tmp_path, text, name="table.csv"):
    (tmp_path / name).write_text(text)
    return tmp_path / name


@pytest.mark.parametrize(
    ("text", "k_factors"),
    [
        ("delay_ns,power_db,Rician K (dB)\n0,0,10\n310,-1,\n", (10, 0)),
        ("Tap,Excess tap delay [ns],Relative power [dB],Rice factor\n1,0,0,10\n2,310,-1,0\n", (10, 0)),
        ("   delay_ns  power_db\n0         0         0\n1       310        -1\n", (0, 0)),
        ("delay_ns power_db\n0 0 0\n1 310 -1\n", (0, 0)),
        ("   delay_ns  power_db\n7         0         0\n2       310        -1\n", (0, 0)),
        (",delay_ns,power_db\n0,0,0\n1,310,-1\n", (0, 0)),
        ("Delay,Power,K\nus,dB,\n0,0,10\n0.31,-1,0\n", (10, 0)),
        ("delay;power\n[ns];[dB]\n0;0\n310;-1\n", (0, 0)),
        ("Delay (ns) Average power (dB)\n0 0\n310 -1\n", (0, 0)),
        ("# delay_ns attenuation_db\n# measured today\n0 0\n310 1\n", (0, 0)),
    ],
)
def test_ordinary_spellings_of_a_profile(tmp_path, text, k_factors):
    with no_doubts():
        profile = wb.read_profile(saved(tmp_path, text))
    assert np.allclose(profile.delays_s, (0, 310e-9), rtol=1e-12, atol=0) and profile.powers_db == (0, -1)
    assert profile.k_factors == pytest.approx(k_factors)


@pytest.mark.parametrize("second_row", ["1,0", ","])
def test_a_3gpp_table_with_its_los_row(tmp_path, second_row):
    text = f"Tap #,Delay [ns],Power [dB],Fading distribution\n1,0,-0.2,LOS path\n{second_row},-13.5,Rayleigh\n"
    with no_doubts():
        profile = wb.read_profile(saved(tmp_path, text + "2,3.5,-18.8,Rayleigh\n"))
    known = PROFILES["tdl-d"]
    assert profile.k_factors == pytest.approx(known.k_factors[:2]) and profile.los_doppler_ratio == 0.7
    assert profile.powers_db == pytest.approx(known.powers_db[:2])


@pytest.mark.parametrize(
    ("read", "text", "named"),
    [
        (wb.read_profile, "delay_ns,power_db,phase_deg\n0,0,9\n", "not used: phase_deg"),
        (wb.read_profile, "delay_ns,power_db\n0,0,7\n9,0,3\n", "not used: column 3"),
        (wb.read_profile, "delay_ns,power_db,k_db\n0,0,0\n", "0 is K = 1"),
        (wb.read_responses, "delay_ns,real,imag,room\n0,1,0,a\n", "not used: room"),
        (wb.read_responses, "delay_ns,real,imag\n0,1,0\n0,-1,0\n", "the two are summed"),
        (wb.read_trace, "time_s,gain_db,snr_db\n0,-3,9\n1,-4,8\n", "not used: snr_db"),
        (wb.read_trace, "time_s,loss_db\n0,-60\n1,-70\n", "sign the other way"),
        (lambda path: wb.read_trace(path, "gain_db", step_s=1), "time,gain_db\n0,-3\n5,-4\n", "time is not used"),
    ],
)
def test_what_is_not_understood_is_named(tmp_path, read, text, named):
    with doubt(named):
        read(saved(tmp_path, text))


def test_snapshots_are_realisations_and_an_unknown_key_is_asked_about(tmp_path):
    text = "snapshot,delay_ns,real,imag\n0,0,1,0\n1,0,-1,0\n"
    assert wb.read_responses(saved(tmp_path, text)).gains.ravel().tolist() == [1, -1]
    with pytest.raises(ValueError, match=r"line 3.*If one of spot tells responses apart"):
        wb.read_responses(saved(tmp_path, text.replace("snapshot", "spot")))
    polar = wb.read_responses(saved(tmp_path, "delay_ns,magnitude_db,phase_deg\n0,-20,90\n"))
    assert polar.gains.item() == pytest.approx(0.1j)


def test_measured_taps_at_twice_their_rate_are_warned_of():
    taps = wb.StoredResponses(np.arange(8) * 1e-9, np.ones(8))
    with doubt(r"taps sampled at 1e\+09 Hz"):
        wb.UwbChannel(sample_rate=2e9, model=taps, seed=1)
    with no_doubts():
        wb.UwbChannel(sample_rate=1e9, model=taps, seed=1)
        wb.UwbChannel(sample_rate=2e9, model=wb.StoredResponses([0, 2.5e-9, 7.3e-9, 9e-9], np.ones(4)), seed=1)


def test_a_receivers_own_gain_is_not_the_channels(tmp_path):
    with doubt("not used: rx_gain"):
        trace = wb.read_trace(saved(tmp_path, "time_s,rssi_dbm,rx_gain\n0,-60,30\n1,-70,30\n"))
    assert trace.gain_db.tolist() == [-60, -70]


def test_castalia_gives_magnitudes_and_no_column_for_its_coordinator(tmp_path, caplog):
    path = saved(tmp_path, "-56,-40\n57,41\n")
    assert wb.read_trace(path, 0, "castalia").gain_db.tolist() == [-56, -57] and "is Castalia's node 1" in caplog.text
    assert wb.read_trace(path, node=2).gain_db.tolist() == [-40, -41]


@pytest.mark.parametrize("step_s", [None, 0.01])
@pytest.mark.parametrize("at_end", ["hold", "loop"])
@pytest.mark.parametrize(
    "times_ms", [10 * np.arange(200) + np.random.default_rng(0).uniform(-2, 2, 200), np.cumsum([10] * 100 + [14] * 100)]
)
def test_each_value_stands_at_its_own_time(tmp_path, times_ms, at_end, step_s):
    times_ms, levels_db = times_ms.round(1), np.random.default_rng(1).integers(-30, 0, 200)
    path = saved(tmp_path, "time_ms,gain_db\n" + "".join(f"{t},{level}\n" for t, level in zip(times_ms, levels_db)))
    channel = wb.BodyFading(sample_rate=1e4, trace=wb.read_trace(path, step_s=step_s), at_end=at_end, seed=1)
    y = np.concatenate([channel.process(np.ones(size)) for size in (7, 3000, 1, 40_000)])
    assert np.allclose(20 * np.log10(abs(y[np.rint(10 * (times_ms - times_ms[0])).astype(int)])), levels_db, atol=1e-3)
    assert (np.ptp(abs(y[25_000:])) > 0.5) == (at_end == "loop")


@pytest.mark.parametrize(
    ("text", "levels_db"),
    [
        ("gain_db\n-60\n\n\n-63\n\n", [-60, -61, -62, -63]),
        ('gain_db\r\n-60\r\n""\r\n-62\r\n', [-60, -61, -62]),
        ("a,gain_db\n1,-60\n,\n1,-62\n", [-60, -61, -62]),
        ("gain_db\n\n-1\n\n-2\n\n-3\n\n-4\n", [-1, -2, -3, -4]),  # only double spaced
    ],
)
def test_empty_rows_of_a_trace_are_gaps(tmp_path, text, levels_db):
    assert wb.read_trace(saved(tmp_path, text), "gain_db", step_s=1).gain_db.tolist() == levels_db


def test_a_long_table_reads_alike_in_all_its_pieces(tmp_path):
    rows = [f"{k};-{k % 90},5" for k in range(60_000)]
    rows[30_000:30_000], rows[50_000] = ["# a note", ""], "49998;"
    trace = wb.read_trace(saved(tmp_path, "\n".join(["time_s;gain_db", *rows])))
    assert np.array_equal(trace.gain_db, -(np.arange(60_000) % 90) - 0.5) and trace.gap_count == 1
    with pytest.raises(ValueError, match="line 60004, column 2: 'oops'"):
        wb.read_trace(saved(tmp_path, "\n".join(["time_s;gain_db", *rows, "60000;oops"])))
