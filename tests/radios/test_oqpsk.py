"""The 802.15.4 O-QPSK modem."""

import shutil

import numpy as np
import pmt
import pytest
from hypothesis import given
from hypothesis import strategies as st

import wbanchan as wb
from gnuradio import blocks, gr, wbanchan
from helpers import noise, run, wait_until
from wbanchan.analysis import theory
from wbanchan.radios.oqpsk import check_sequence

PAYLOADS = [np.random.default_rng(size).bytes(size) for size in (20, 0, 125, 1, 20)]


def stream_of(payloads, radio, gaps):
    parts = [part for gap, each in zip(gaps, payloads) for part in (np.zeros(gap), radio.transmit(each))]
    return np.concatenate(parts), np.cumsum([len(part) for part in parts])[::2]


def test_the_frame_is_the_standards():
    assert check_sequence(b"123456789") == b"\x89\x21"  # the catalogue's check value of this CRC
    x = wb.OqpskRadio(8e6).transmit(b"\x5c")
    chips = np.c_[x.real[4::8], x.imag[8::8]].reshape(-1, 32) > 0
    rows = ["".join(map(str, row.astype(int))) for row in chips]
    assert rows[:8] == ["11011001110000110101001000101110"] * 8 and len(rows) == 18
    assert rows[8:10] == ["10011100001101010010001011101101", "01111011100011001001011000000111"]  # 0xA7
    assert rows[10] == "00100010111011011001110000110101" and rows[12] == "00000111011110111000110010010110"
    assert np.allclose(abs(x[4:-4]), 1, atol=1e-6)


@pytest.mark.parametrize("sample_rate", [4e6, 6e6, 20e6])
@given(
    st.lists(st.integers(0, 300), min_size=5, max_size=5),
    st.lists(st.integers(0, 40_000), max_size=9),
    st.integers(-25, 25),
)
def test_any_gaps_chunking_and_level_up_to_the_last_sample(sample_rate, gaps, cuts, decades):
    radio = wb.OqpskRadio(sample_rate)
    x, starts = stream_of(PAYLOADS, radio, gaps)
    frames = [
        frame for piece in np.split(x * 1j * 10.0**decades, sorted([1, 2, *cuts])) for frame in radio.receive(piece)
    ]
    assert [(each.payload, each.sample_index) for each in frames] == list(zip(PAYLOADS, starts))
    assert [each.level_dbfs for each in frames] == pytest.approx([20 * decades] * 5, abs=0.1)


@pytest.mark.parametrize(("ppm", "size", "count"), [(40, 20, 600), (-80, 125, 100)])
def test_at_most_one_in_a_hundred_is_lost_at_16_db_and_chunks_change_nothing(ppm, size, count):
    rng, radio = np.random.default_rng(0), wb.OqpskRadio()
    payloads = [rng.bytes(size) for _ in range(count)]
    crystal = wb.Oscillator(sample_rate=4e6, center_freq_hz=2.45e9, ppm=ppm, window_samples=300, seed=1)
    link = wb.Chain([crystal, wb.Awgn(ebn0_db=16 - 6.0206, bits_per_symbol=4, samples_per_symbol=64, seed=1)])
    y = link.process(np.append(stream_of(payloads, radio, rng.integers(0, 900, count))[0], np.zeros(999)))
    frames = radio.receive(y)
    assert len(frames) >= 0.99 * count and {each.payload for each in frames} <= set(payloads)
    assert np.median([each.offset_hz for each in frames]) == pytest.approx(2450 * ppm, abs=500)
    radio.reset()
    chunked = [frame for piece in np.array_split(y[:200_000], 999) for frame in radio.receive(piece)]
    assert [each[:2] for each in chunked] == [each[:2] for each in frames[: len(chunked)]] != []


def test_noise_and_a_tone_give_nothing_and_nan_spoils_one_frame_at_most():
    radio = wb.OqpskRadio()
    assert radio.receive(noise(2 * 10**6)) == radio.receive(np.exp(0.1j * np.arange(10**5))) == []
    x, starts = stream_of(PAYLOADS, radio, [50] * 5)
    x[starts[2] + 300 : starts[2] + 5000] = np.nan
    assert [each.payload for each in radio.receive(x)] == PAYLOADS[:2] + PAYLOADS[3:]


def test_over_flat_fading_a_sweep_gives_the_noise_only_curve_averaged_over_that_fading():
    options = {"parameter": "ebn0_db", "seed": 1, "workers": 1, "progress": False, "target_errors": 10**6}
    levels_db = np.arange(2, 10.5, 0.5)
    curve = wb.sweep("oqpsk", levels_db, max_trials=12, **options).points
    rates = np.array([each.rate for each in curve])
    assert 0 < np.interp(0.5, rates[::-1], levels_db[::-1]) + 6.02 - 10.75 < 1  # dB from the closed form
    assert theory.oqpsk_packet_error_rate(10.75, 20) == pytest.approx(0.5, abs=0.03)

    (faded,) = wb.sweep("oqpsk", [12], channel="tdl:flat,doppler_hz=0", max_trials=500, **options).points
    powers_db = 12 + 10 * np.log10(-np.log(np.linspace(0, 1, 9999)[1:-1]))
    expected = np.interp(powers_db, levels_db, rates, 1, 0).mean()
    assert abs(faded.rate - expected) < 5 * np.sqrt(expected * (1 - expected) / faded.trials)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: wb.OqpskRadio(2e6), "sample_rate=2000000.0"), (lambda: wb.OqpskRadio(5e6), "whole times the chip"),
        (lambda: wb.OqpskRadio().transmit(bytes(126)), "payload has 126 octets"),
        (lambda: wb.OqpskRadio().transmit("text"), "payload must be bytes"),
        (lambda: wb.OqpskRadio().receive(np.ones((2, 9))), "one antenna"),
    ],
)  # fmt: skip
def test_bad_input_is_named(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.parametrize("pdus", [False, True])
def test_the_blocks_through_a_channel_and_into_wireshark(pdus, tmp_path):
    graph, store, payloads = (
        gr.top_block(),
        blocks.message_debug(),
        [wb.OqpskRadio.data_frame(b"beat", k) for k in range(9)],
    )
    sender, receiver = wbanchan.oqpsk_tx(pdus=pdus), wbanchan.oqpsk_rx(pcap_file=str(tmp_path / "a.pcap"), pdus=pdus)
    channel = wbanchan.scenario("s4-2g4", sample_rate=4e6, distance_m=0.3, seed=1, pdus=pdus)
    if pdus:
        graph.msg_connect(sender, "bursts", channel, "pdus"), graph.msg_connect(channel, "pdus", receiver, "bursts")
    else:
        graph.connect(sender, channel, receiver)
    graph.msg_connect(receiver, "pdus", store, "store")
    graph.start()
    for payload in [bytes(200), *payloads]:
        sender.to_basic_block()._post(
            pmt.intern("pdus"), pmt.cons(pmt.PMT_NIL, pmt.init_u8vector(len(payload), list(payload)))
        )
    wait_until(lambda: store.num_messages() == 9)
    graph.stop(), graph.wait()
    assert [bytes(pmt.to_python(store.get_message(k))[1]) for k in range(9)] == payloads
    if not shutil.which("tshark"):
        pytest.skip("conda-forge has no tshark")
    fields = ("-T", "fields", "-e", "wpan.seq_no", "-e", "wpan.fcs_ok")
    decoded = run("tshark", "-r", tmp_path / "a.pcap", *fields).stdout.replace("True", "1").split()
    assert decoded == [text for k in range(9) for text in (str(k), "1")]
    wb.write_pcap(tmp_path / "b.pcap", wb.OqpskRadio().receive(wb.OqpskRadio().transmit(payloads[0])), 4e6)
    assert (tmp_path / "b.pcap").read_bytes()[32:] == (tmp_path / "a.pcap").read_bytes()[32 : 40 + len(payloads[0]) + 2]
