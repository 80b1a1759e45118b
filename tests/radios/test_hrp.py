"""The HRP UWB preamble, its receiver, two-way ranging, and measured responses."""

import csv
from pathlib import Path

import numpy as np
import pmt
import pytest
from hypothesis import given
from hypothesis import strategies as st

import wbanchan as wb
from gnuradio import blocks, gr, wbanchan
from helpers import doubt, no_doubts, noise, wait_until
from wbanchan.models import hrp

C, CARRIER_HZ = 299_792_458.0, 6489.6e6


def test_the_codes_are_perfect_and_the_pulse_is_the_closed_form():
    for code in hrp.CODES.values():
        around = np.fft.ifft(abs(np.fft.fft(code)) ** 2).real
        assert np.allclose(around, {31: 16, 127: 64, 91: 81}[len(code)] * (np.arange(len(code)) == 0))
    x = np.linspace(0.013, 8, 99)
    closed = (np.cos(1.5 * np.pi * x) + np.sin(0.5 * np.pi * x) / (2 * x)) / (1 - 4 * x**2)
    assert np.allclose(hrp.pulse(x) / hrp.pulse(x[:1]), closed / closed[0], atol=1e-4)


@pytest.mark.parametrize("code", range(1, 33))
def test_every_code_is_sent_as_it_is_written_and_found_at_its_last_sample(code):
    radio = wb.HrpRadio(499.2e6 * (1 + code % 3), code, 16, code % 5)
    x, spacing = radio.preamble(), hrp.spreading(code) * (1 + code % 3)
    assert np.mean(abs(x) ** 2) == pytest.approx(1, abs=0.01)
    assert np.array_equal(
        np.rint(x.real[::spacing] / abs(x).max()), np.kron([1] * 16 + list(hrp.SFDS[code % 5]), hrp.CODES[code])
    )
    (found,) = radio.receive(0.25j * x)
    assert abs(found.marker_s * radio.sample_rate - len(x)) < 0.01
    assert found.response[round(found.first_path_index)] == pytest.approx(0.25j, abs=0.002)


@pytest.mark.parametrize(
    ("settings", "ppm"),
    [({}, 40), ({}, -40), ({"sample_rate": 499.2e6}, 40), ({"code": 3, "sfd": 1}, -40), ({"code": 25, "sfd": 4}, 40),
     ({"sync_symbols": 1024}, 40), ({"sample_rate": 1996.8e6, "hrp_channel": 7, "code": 17}, 0)],
)  # fmt: skip
def test_a_weak_first_path_is_found_within_10_cm_at_0_db(settings, ppm):
    radio, rng = wb.HrpRadio(**settings), np.random.default_rng(0)
    x, band = radio.preamble(), {"sample_rate": radio.sample_rate, "center_freq_hz": CARRIER_HZ}
    for seed in range(2 if len(x) > 10**6 else 15):
        delay_s, lead = rng.uniform(0, 2e-6), int(rng.integers(9000))
        paths = wb.PathTable(
            [0], [[delay_s, delay_s + 12e-9]], [np.sqrt([1 / 11, 10 / 11]) * np.exp(7j * rng.random(2))]
        )
        stages = wb.Oscillator(**band, ppm=ppm, window_samples=50, seed=1), wb.PathChannel(**band, paths=paths, seed=1)
        radio.reset()
        (found,) = radio.receive(
            wb.Chain([*stages, wb.Awgn(noise_dbfs=0, seed=seed)]).process_burst(np.pad(x, (lead, 0)), 0)
        )
        wanted_s = ((lead + len(x) + 66) / (1 + ppm * 1e-6) + 16) / radio.sample_rate + delay_s
        assert abs(found.marker_s - wanted_s) * C < 0.1 and abs(found.offset_hz - ppm * 1e-6 * CARRIER_HZ) < 300


@given(st.lists(st.integers(0, 90_000), max_size=9), st.integers(-25, 25), st.integers(0, 3000))
def test_any_chunking_and_level_and_nan_spoils_one_frame_at_most(cuts, decades, gap):
    radio = wb.HrpRadio(sync_symbols=16)
    x = np.tile(np.pad(radio.preamble(), (gap, 0)), 3)
    y = (x + 0.1 * noise(len(x))[0]) * 10.0**decades
    y[len(x) // 2 - 3000 : len(x) // 2 + 3000] = np.nan
    whole, found, done = radio.receive(y), [], 0
    radio.reset()
    for piece in np.split(y, sorted([1, 2, *cuts])):
        found += [(each.sample_index, done + each.marker_s * 998.4e6) for each in radio.receive(piece)]
        done += len(piece)
    assert np.allclose(found, [[each.sample_index] * 2 for each in whole], 0, 1e-4)
    assert {round(each.sample_index) for each in whole} | {len(x) // 3 * 2} == {len(x) // 3 * k for k in (1, 2, 3)}


def test_noise_a_tone_and_another_code_give_nothing():
    radio = wb.HrpRadio()
    for y in (noise(2**23), np.exp(0.01j * np.arange(10**5)), np.pad(wb.HrpRadio(code=10).preamble(), 9999)):
        assert radio.receive(y) == []


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"sample_rate": 1e9}, "sample_rate=.* whole times"), ({"code": 33}, "code=33"), ({"sfd": 5}, "sfd=5"),
        ({"code": 1, "hrp_channel": 5}, "code=1 .* hrp_channel=5 allows: 3, 4, 9"),
        ({"sync_symbols": 24}, "sync_symbols=24"), ({"hrp_channel": 15}, "3 times 499.2e6 or more"),
    ],
)  # fmt: skip
def test_bad_input_is_named(settings, cause):
    with pytest.raises(ValueError, match=cause):
        wb.HrpRadio(**settings)


def pair(distance_m, first_ppm, second_ppm, **top):
    nodes = {"a": {"position_m": [0, 0], "ppm": first_ppm}, "b": {"position_m": [distance_m, 0], "ppm": second_ppm}}
    return wb.Network({"sample_rate": 998.4e6, "center_freq_hz": CARRIER_HZ, "seed": 1, "nodes": nodes, **top})


@pytest.mark.parametrize(
    ("distance_m", "first", "second"), [(10, 20, -20), (3000, 20, 20), (7.7, None, 13), (1, None, None)]
)
def test_two_way_ranging_errs_as_the_closed_forms_say(distance_m, first, second):
    found = wb.two_way_ranging(
        pair(distance_m, first, second), "a", "b", start_s=0.01, reply_s=1e-3, final_reply_s=3e-3
    )
    first, second = (1e-6 * (ppm or 0) for ppm in (first, second))
    assert found.true_m == distance_m
    assert found.single_sided_m - distance_m == pytest.approx(
        C * 1e-3 * (first - second) / 2 + distance_m * first, abs=0.005
    )
    assert found.double_sided_m - distance_m == pytest.approx(distance_m * (first + second) / 2, abs=0.005)


def test_a_missed_message_or_a_slip_gives_no_range():
    weak = pair(10, None, None)
    weak.update(**{"b.noise_dbfs": 0})
    assert np.isnan(wb.two_way_ranging(weak, "a", "b")[1:3]).all()
    with pytest.raises(ValueError, match="slips during this exchange"):
        wb.two_way_ranging(pair(10, 20, 0, window_samples=30), "a", "b")


def errors_m(column):
    with open("ranging.csv") as file:
        return np.array([float(row[f"{column}_sided_error_m"]) for row in csv.DictReader(file)])


def test_the_command(cli):
    assert "Double-sided" in cli("ranging", "--count", 12, "--ppm", 10, -10, "--seed", 1)
    assert abs(np.median(errors_m("double"))) < 0.1 and np.allclose(
        errors_m("single") - errors_m("double"), 3, atol=0.15
    )
    assert Path("ranging.png").stat().st_size
    cli("ranging", "--reply-time", 1e-6, refused="as long as the preamble")


def logged(first_path, count=1016, height=9000):
    """As DecaRanging 3.05 writes it, with CR LF and a NUL."""
    taps = (
        height
        * np.sinc((np.arange(count) - first_path - 1) / 2)
        * np.exp(-(((np.arange(count) - first_path - 1) / 4) ** 2))
    )
    head = f"RX OK WInd(0735), HLP({first_path:09.4f}), PSC(0429), RSL(-081.6562)\r\nAccum Len 1016\r\n"
    return head + "".join(f"{round(0.6 * tap)}, {round(-0.8 * tap)}\r\n" for tap in taps) + "\r\nRX E\0 WInd(0735)\r\n"


def test_a_decaranging_log_replays_and_ranges(cli):
    text = "File:a.log, created by DecaRanging MP Version 3.05\r\n" + logged(745.9375) + logged(747.0625, height=4500)
    Path("a.log").write_bytes((text + logged(745, 300)).encode())
    with doubt("1 of 3 responses are damaged or cut short"):
        stored = wb.read_responses("a.log")
    assert np.sum(abs(stored.gains) ** 2, axis=-1).ravel() == pytest.approx([1.6, 0.4], 0.01)
    channel = wb.UwbChannel(sample_rate=998.4e6, model=stored, block_len=2000, seed=1)
    y = channel.process(np.arange(4000) % 2000 == 0)
    assert [each.value["first_path_delay_s"] * 998.4e6 for each in channel.events] == pytest.approx([0.9375, 0.0625])
    assert abs(y[:2000]).argmax() == 18 and np.angle(y[18]) == pytest.approx(np.angle(0.6 - 0.8j), abs=1e-3)
    Path("a.log").write_bytes(text.encode())
    cli("ranging", "--model", "response_file=a.log", "--count", 2, "--snr", 30, "--seed", 1)
    assert np.diff(errors_m("double")) == pytest.approx(-0.875 * C / 998.4e6, abs=0.02)


def test_a_response_in_each_row(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("FP_IDX,CIR0,CIR1,CIR2,CIR3\n1,0,3,4,0\n2,0,0,4,3\n")
    with pytest.raises(ValueError, match="magnitudes alone"):
        wb.read_responses(path)
    zero, random = (wb.read_responses(path, phase=phase).gains[:, 0, 0, 8:10] for phase in ("zero", "random"))
    assert np.allclose(zero, [[0.6, 0.8], [0.8, 0.6]]) and np.allclose(abs(random), zero) and random.imag.all()
    path.write_text("re0,im0,re1,im1\n3,0,0,-4\n")
    with pytest.raises(ValueError, match="give spacing_s"):
        wb.read_responses(path)
    with no_doubts():
        stored = wb.read_responses(path, spacing_s=2e-9)
    assert np.allclose(stored.gains, [0.6, -0.8j]) and np.allclose(stored.delays_s, [0, 2e-9], atol=0)


@pytest.mark.parametrize("pdus", [False, True])
def test_the_blocks(pdus):
    graph, store = gr.top_block(), blocks.message_debug()
    sender, receiver = wbanchan.hrp_tx(pdus=pdus), wbanchan.hrp_rx(pdus=pdus)
    channel = wbanchan.uwb_channel(
        sample_rate=998.4e6, model="ban-cm3", block_len=None, distance_m=3, seed=1, pdus=pdus
    )
    if pdus:
        graph.msg_connect(sender, "bursts", channel, "pdus"), graph.msg_connect(channel, "pdus", receiver, "bursts")
    else:
        graph.connect(sender, channel, receiver)
    graph.msg_connect(receiver, "pdus", store, "store")
    graph.start()
    for start in (0, 100_000) * pdus:
        sender.to_basic_block()._post(pmt.intern("trigger"), pmt.to_pmt({"sample_index": start}))
    wait_until(lambda: store.num_messages() >= 2)
    graph.stop(), graph.wait()
    facts, response = pmt.to_python(store.get_message(1))
    assert (facts["marker_s"] - (173_152 + 16 * (not pdus)) / 998.4e6) * C == pytest.approx(3, abs=0.15) and len(
        response
    ) == 1016
