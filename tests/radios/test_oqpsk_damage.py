"""What the O-QPSK receiver makes of frames that are cut short, damaged or overlapped."""

import numpy as np
import pytest

import wbanchan as wb
from helpers import noise
from wbanchan.radios.oqpsk import check_sequence

SYMBOL = 64  # samples, at 4 MS/s
HEADER = 12 * SYMBOL  # the preamble, the SFD and the length
LONG = np.random.default_rng(1).bytes(125)
SHORT = b"72 beats a minute"


def frame(payload):
    return wb.OqpskRadio().transmit(payload)


def payloads(frames):
    return [each.payload for each in frames]


def receive_in_chunks(radio, y, size):
    return [each for start in range(0, len(y), size) for each in radio.receive(y[start : start + size])]


def with_noise(x, snr_db, seed):
    return x + 10 ** (-snr_db / 20) * noise(len(x), seed=seed)[0]


@pytest.mark.parametrize("filler", [0, np.nan, np.inf])
@pytest.mark.parametrize("payload", [SHORT, bytes(9) + SHORT, bytes(20)], ids=["text", "zeros first", "zeros"])
def test_a_frame_that_silence_cuts_short_is_counted_and_not_given(payload, filler):
    radio, whole = wb.OqpskRadio(), frame(payload)
    for cut in range(HEADER - SYMBOL, len(whole) - 4 * SYMBOL, 37):
        radio.reset()
        assert radio.receive(np.append(whole[:cut], np.full(20_000, filler))) == []
        assert radio.failed_frames == 1


def test_a_tone_or_a_constant_does_not_stand_in_for_a_payload_of_zeros():
    radio, header = wb.OqpskRadio(), frame(SHORT)[:HEADER]
    for cycles_a_sample in np.linspace(-0.5, 0.5, 513):
        radio.reset()
        tone = np.exp(2j * np.pi * cycles_a_sample * np.arange(3000))
        assert radio.receive(np.append(header, tone)) == []


@pytest.mark.parametrize("size", [0, 1, 20, 125])
@pytest.mark.parametrize("snr_db", [0, 200])
def test_a_real_payload_of_zeros_passes(size, snr_db):
    for seed in range(5):
        radio = wb.OqpskRadio()
        assert payloads(radio.receive(with_noise(np.pad(frame(bytes(size)), 300), snr_db, seed))) == [bytes(size)]
        assert radio.failed_frames == 0


@pytest.mark.parametrize("snr_db", [-2, 10, 200])
@pytest.mark.parametrize("gap", [20, 333, 768])
def test_a_whole_frame_behind_a_cut_one_comes_as_soon_as_it_ends(gap, snr_db):
    for seed, cut in enumerate([HEADER, HEADER + 7, 30 * SYMBOL, 3001, 90 * SYMBOL]):
        y = with_noise(np.concatenate([frame(LONG)[:cut], np.zeros(gap), frame(SHORT)]), snr_db, seed)
        for chunk in (len(y), 100):
            radio = wb.OqpskRadio()
            found = receive_in_chunks(radio, y, chunk)
            assert [(each.payload, each.sample_index) for each in found] == [(SHORT, cut + gap)]
            assert radio.flush() == [] and radio.failed_frames == 1


def test_a_frame_that_seamlessly_continues_a_cut_one_comes_at_the_flush():
    radio = wb.OqpskRadio()
    assert radio.receive(np.append(frame(LONG)[: 30 * SYMBOL], frame(SHORT))) == []  # it may yet be a payload
    assert payloads(radio.flush()) == [SHORT] and radio.failed_frames == 1


@pytest.mark.parametrize("snr_db", [-3, 200])
def test_a_frame_that_is_the_payload_of_a_good_frame_is_not_given(snr_db):
    inner = bytes(4) + b"\xa7" + bytes([len(SHORT) + 2]) + SHORT + check_sequence(SHORT)
    outer = LONG[:60] + inner + LONG[:30]
    for seed in range(5):
        x = frame(outer)
        x[20 * SYMBOL : 21 * SYMBOL] += 1.2 * noise(SYMBOL, seed=seed)[0]  # the receiver now suspects a cut
        y = with_noise(np.pad(x, 300), snr_db, seed)
        for chunk in (len(y), 100):
            radio = wb.OqpskRadio()
            assert payloads(receive_in_chunks(radio, y, chunk)) == [outer]
            assert radio.failed_frames == 0


def test_every_frame_is_either_given_or_counted():
    rng, radio = np.random.default_rng(0), wb.OqpskRadio()
    damaged = rng.random(200) < 0.5
    parts = []
    for is_damaged in damaged:
        x = frame(rng.bytes(100))
        if is_damaged:
            x[20 * SYMBOL : 26 * SYMBOL] = noise(6 * SYMBOL, seed=len(parts))[0]
        parts += [x, np.zeros(rng.integers(100, 900))]
    assert len(radio.receive(with_noise(np.concatenate(parts), 10, 0))) == np.sum(~damaged)
    assert radio.failed_frames == np.sum(damaged)
    radio.reset()
    assert radio.receive(noise(2 * 10**6)) == radio.flush() == [] and radio.failed_frames == 0


@pytest.mark.parametrize("seed", range(4))
def test_chunks_change_nothing_in_a_jumble_of_cut_and_overlapping_frames(seed):
    rng, x = np.random.default_rng(seed), np.zeros(200_000, complex)
    sent = [rng.bytes(rng.integers(1, 60)) for _ in range(60)]
    for payload in sent:
        part, start = frame(payload)[: rng.integers(700, 12_000)], rng.integers(190_000)
        x[start : start + len(part)] += part * 10 ** rng.uniform(0, 0.5) * np.exp(7j * rng.random())
    y, results = with_noise(x, 5, seed), []
    for chunk in (len(x), 4096, 61):
        radio = wb.OqpskRadio()
        found = receive_in_chunks(radio, y, chunk) + radio.flush()
        results.append(([(each.payload, each.sample_index) for each in found], radio.failed_frames))
    assert results[0] == results[1] == results[2]
    assert len(found) > 10 and set(payloads(found)) <= set(sent)


def test_zeros_at_the_end_of_good_frames_are_not_counted_as_preambles():
    radio = wb.OqpskRadio()
    y = with_noise(np.tile(np.pad(frame(bytes(8)), (0, 500)), 1000), 2, 0)
    assert len(radio.receive(y) + radio.flush()) == 1000 and radio.failed_frames == 0
