"""The rules that every channel keeps, for the classes and for the blocks."""

import gc
import logging
import re
import tracemalloc

import cloudpickle
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numba.core import event
from scipy import stats

import wbanchan as wb
from gnuradio import wbanchan as blocks
from helpers import assert_mean, error_db, noise, run_blocks, samples_of, tag, tags_of
from stream_cases import CASES, MOVING_DELAYS, NOT_LINEAR, NOT_RANDOM, make
from wbanchan.analysis.validation.stationarity import first_level
from wbanchan.channels.stages import build
from wbanchan.dsp.filter import TrackFilter
from wbanchan.tracks import recent

pytestmark = pytest.mark.filterwarnings("ignore::wbanchan.OutsideModelWarning")

BLOCKS = {block.KIND: block for block in map(vars(blocks).get, blocks.__all__) if hasattr(block, "KIND")}

every_case = pytest.mark.parametrize("case", CASES)
LENGTH = 8000


def signal_for(channel, count=LENGTH):
    return noise(count, channel.num_tx or 1)


def through(channel, x):
    return np.atleast_2d(channel.process(x))


def faded(case, x):
    """The output less any noise."""
    return through(make(case), x) - through(make(case), 0 * x)


@every_case
@given(st.lists(st.integers(0, LENGTH), max_size=12), st.integers(1, LENGTH - 1), st.sampled_from([0, 12345, 10**12]))
def test_any_chunking_gives_the_same_output_and_events(case, cuts, change_at, start):
    def run(cuts):
        channel, pieces, events = make(case), [], []
        channel.seek(start)
        for piece in np.split(signal_for(channel), sorted(cuts), axis=1):
            if channel.sample_index == start + change_at and piece.size:
                channel.update(**CASES[case][2])
            pieces.append(through(channel, piece))
            events += channel.events
            assert pieces[-1].shape[1] == piece.shape[1] and pieces[-1].dtype == np.complex64
        assert channel.sample_index == start + LENGTH and channel.delay_samples == make(case).delay_samples
        return np.hstack(pieces), sorted(events, key=lambda each: each[:2])

    (whole, events), (chunked, chunked_events) = run([change_at]), run([change_at, 0, 1, 2, *cuts])
    assert error_db(chunked, whole) < -100
    assert [each[:2] for each in chunked_events] == [each[:2] for each in events]


@every_case
@given(st.integers(1, 3000))
def test_seek_jumps_the_clock_and_empties_the_filter(case, n):
    straight, jumped = make(case), make(case)
    x = signal_for(straight, 6000)
    jumped.process(x)
    jumped.seek(n)
    silent_before = x * (np.arange(6000) >= n)
    assert error_db(through(jumped, x[:, n:]), through(straight, silent_before)[:, n:]) < -100


@pytest.mark.parametrize("case", sorted(CASES.keys() - NOT_LINEAR))
def test_the_impulse_response_is_what_the_samples_meet(case):
    channel = make(case)
    x = signal_for(channel)
    y, places = faded(case, x), range(4000, LENGTH, 97)
    responses = [channel.impulse_response(n) for n in places]
    predicted = [np.einsum("rtk,tk->r", h, x[:, n::-1][:, : h.shape[2]]) for n, h in zip(places, responses)]
    assert error_db(np.transpose(predicted), y[:, places]) < -90  # subtracting the noise costs some digits


@every_case
@given(st.sampled_from([5, 333, 10**8]), st.lists(st.integers(0, 2900), unique=True, max_size=5))
def test_the_block_matches_its_class_and_moves_tags_once(case, most_items, offsets):
    channel, (kind, settings, _) = make(case), CASES[case]
    x = signal_for(channel, 3000)
    wanted, tags = through(channel, x), [tag(offset, "mark", offset) for offset in offsets]
    sinks = run_blocks(BLOCKS[kind](**settings, seed=1), x, len(wanted), tags, most_items)
    assert error_db(np.array([samples_of(sink) for sink in sinks]), wanted) < -100
    assert channel.delay_samples - settings.get("window_samples", 0) == 16 * (channel.impulse_response(0).shape[2] > 1)
    for sink in sinks:
        assert tags_of(sink, "mark") == [(offset + channel.delay_samples, "mark", offset) for offset in sorted(offsets)]
        assert [row[:2] for row in tags_of(sink) if row[1] != "mark"] == sorted(
            e[:2] for e in channel.events if e[0] < 3000
        )


@pytest.mark.parametrize(
    "case", ["eva", "mimo", "fastest", "flat", "echo", "uwb", "uwb-moving", "nicta", "4g5", "rician"]
)
def test_fading_has_unit_mean_power_on_every_link(case):
    channel = make(case)
    step = 1003 if case in ("uwb", "uwb-moving") else round(3.3 * channel.sample_rate / channel.max_doppler_hz)
    energies = np.array([np.sum(abs(channel.impulse_response(k * step)) ** 2, axis=2) for k in range(1, 1500)])
    for link in energies.reshape(len(energies), -1).T:
        assert_mean(link, 1)


@pytest.mark.parametrize("case", sorted(CASES.keys() - NOT_RANDOM))
def test_seeds_repeat_differ_and_are_logged(case, caplog):
    def output(seed):
        channel = make(case, seed)
        return through(channel, signal_for(channel))

    assert np.array_equal(output(0), output(0)) and np.array_equal(output(2**70), output(2**70))
    assert error_db(output(0), output(1)) > -60
    with caplog.at_level(logging.INFO, "wbanchan"):
        fresh, other = output(None), output(-1)
    assert np.array_equal(fresh, output(int(re.search(r"seed=(\d+)", caplog.text)[1])))
    assert not np.array_equal(fresh, other)


def test_neighbouring_seeds_and_kinds_are_independent():
    def first_values(seed):
        fading = wb.TdlChannel(sample_rate=1, profile="flat", doppler_hz=0.1, seed=seed).process([1])[0]
        loss = wb.PathLoss(sample_rate=1, distance_m=1, shadowing="once", seed=seed).loss_db
        return fading.real, wb.Awgn(seed=seed).process([0])[0].real, loss, wb.draw_rays("4a-cm9", seed).gains[0].real

    draws = np.array([first_values(seed) for seed in range(1001)])
    assert abs(np.corrcoef(np.hstack([draws[1:], draws[:-1]]).T) - np.eye(8)).max() < 5 / np.sqrt(1000)


@pytest.mark.parametrize("case", sorted(CASES.keys() - {"uwb", "uwb-moving", "awgn"}))
def test_a_live_change_starts_from_the_present_taps(case):
    channel = make(case)
    channel.process(signal_for(channel, 3210))
    before = channel.impulse_response()
    channel.update(**CASES[case][2])
    after = channel.impulse_response()
    assert (
        abs(after - np.pad(before, [(0, 0), (0, 0), (0, after.shape[2] - before.shape[2])])).max()
        < 1e-3 * abs(before).max()
    )  # -60 dB
    later = channel.sample_index + 500
    assert not np.array_equal(channel.impulse_response(later), make(case).impulse_response(later))


@every_case
@pytest.mark.parametrize("bad", [{"no_such_setting": 1}, {"seed": 9}, {"doppler_hz": -1}])
def test_a_refused_update_changes_nothing(case, bad):
    channel, untouched = make(case), make(case)
    x = signal_for(channel, 2000)
    channel.process(x), untouched.process(x)
    with pytest.raises(ValueError, match=next(iter(bad))):
        channel.update(**{**CASES[case][2], **bad})
    assert np.array_equal(channel.process(x), untouched.process(x))


@every_case
@given(st.data())
def test_a_bad_value_is_named_in_the_constructor(case, data):
    kind, settings, _ = CASES[case]
    name = data.draw(st.sampled_from(sorted(make(case).settings)))
    value = data.draw(st.sampled_from([float("nan"), float("inf"), {"a": 1}, [float("nan")], 0.5j * np.inf]))
    with pytest.raises(ValueError, match=name):
        build(kind, **{**settings, "seed": 1, name: value})


@every_case
@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_the_stream_recovers_from_a_bad_sample(case, bad):
    x = signal_for(make(case), 20000)
    spoilt = x.copy()
    spoilt[0, 5000] = bad
    y, wanted = through(make(case), spoilt), through(make(case), x)
    far = abs(np.arange(20000) - 5000) > 4096
    assert not np.isfinite(y).all() and error_db(y[:, far], wanted[:, far]) < -100


@every_case
def test_a_running_stream_neither_grows_nor_compiles(case):
    channel, held = make(case), []
    x = signal_for(channel, 1000 if case in ("fastest", "uwb-moving", "paths", "oscillator") else 10000)
    tracemalloc.start()
    with event.install_recorder("numba:compile") as compilations:
        for _ in range(2):
            for size in (1, 50, len(x[0])) * 40:
                channel.process(x[:, :size])
            gc.collect()
            held.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert not compilations.buffer
    assert held[1] - held[0] < 300_000  # one cached stretch; keeping the samples would take 3 MB


@every_case
def test_out_may_be_the_input_or_strided(case):
    channel = make(case)
    x = signal_for(channel, 500)
    wanted = channel.process(x)
    strided = np.zeros((*wanted.shape, 2), np.complex64)[..., 0]
    assert make(case).process(x, out=strided) is strided and np.array_equal(strided, wanted)
    if wanted.shape == x.shape:
        assert np.array_equal(make(case).process(x, out=x), wanted)
    with pytest.raises(ValueError, match="out must be"):
        channel.process(x, out=np.zeros(wanted.shape, complex))


RANDOM = sorted(CASES.keys() - NOT_RANDOM - MOVING_DELAYS - {"hbc", "awgn", "loss-moving", "fastest", "echo", "mimo"})


@pytest.mark.parametrize("case", RANDOM)
def test_the_start_and_a_seek_are_like_any_other_time_across_seeds(case):
    """A start at the mean gives a distance of 0.4. The limit is passed by chance as seldom as five standard errors."""
    seeds, rng = 250, np.random.default_rng(0)
    channels = (make(case, seed) for seed in range(seeds))
    levels = np.array([[first_level(each, n) for n in (0, 2**20, int(rng.integers(10**7)))] for each in channels])
    for column in (0, 1):
        assert stats.ks_2samp(levels[:, column], levels[:, 2]).statistic < 2.74 * np.sqrt(2 / seeds)


@every_case
@given(st.lists(st.tuples(st.integers(0, 30_000), st.integers(1, 700)), min_size=1, max_size=4), st.integers(1, 9000))
def test_silence_changes_nothing(case, bursts, chunk):
    """Against a signal too weak to count, which takes none of the short cuts."""
    channel, events = make(case), []
    x = np.zeros((channel.num_tx or 1, 12_000 if case in ("fastest", "uwb-moving") else 32_000), np.complex64)
    for start, length in bursts:
        x[:, start % (x.shape[1] - 700) :][:, :length] = signal_for(channel, length)
    pieces = []
    for piece in np.split(x, range(max(chunk, 500), x.shape[1], max(chunk, 500)), axis=1):
        pieces.append(through(channel, piece))
        events += channel.events
    loud = make(case)
    assert error_db(np.hstack(pieces), through(loud, x + 1e-12)) < -100
    assert sorted(events, key=lambda each: each[:2]) == sorted(loud.events, key=lambda each: each[:2])


@pytest.mark.parametrize("case", ["eva", "mimo", "fastest", "echo", "nicta", "4g5", "rician", "uwb", "uwb-moving"])
def test_silence_computes_no_fading(case, monkeypatch):
    channel = make(case)
    channel.process(signal_for(channel, 100))
    channel.process(np.zeros((channel.num_tx, 20_000)))
    monkeypatch.setattr(TrackFilter, "_load", lambda *_: 1 / 0)
    assert not channel.process(np.zeros((channel.num_tx, 600_000 if case == "eva" else 30_000))).any()


@every_case
@given(st.lists(st.tuples(st.sampled_from([0, 650, 3001, 10**11]), st.integers(1, 900)), min_size=1, max_size=3))
def test_a_burst_is_what_the_stream_would_give_in_any_order(case, bursts):
    channel, untouched = make(case), make(case)
    early = signal_for(channel, 300)
    channel.process(early), untouched.process(early)
    for start, length in bursts:
        if case == "oscillator":  # whose bursts do not slip
            start, length = start // 10_000 * 10_000 + 100, min(length, 800)
        x, stream = signal_for(channel, length), make(case)
        y = np.atleast_2d(channel.process_burst(x, start))
        stream.seek(start)
        wanted = through(stream, np.pad(x, [(0, 0), (0, y.shape[1] - length + 200)]))
        assert error_db(y, wanted[:, :-200]) < -100
        stream.seek(start)
        after = (wanted - through(stream, np.zeros((len(x), wanted.shape[1]))))[:, -200:]
        assert abs(after).max() < 1e-5 * abs(wanted).max()  # no echo was cut off
    assert np.array_equal(channel.process(early), untouched.process(early))


@every_case
def test_a_burst_follows_a_live_change_and_may_not_precede_it(case):
    channel, stream = make(case), make(case)
    x = signal_for(channel, 400)
    channel.process_burst(x, 9000)
    for each in (channel, stream):
        each.seek(5000)
        each.update(**CASES[case][2])
    stream.seek(9000)
    assert error_db(np.atleast_2d(channel.process_burst(x, 9000))[:, :400], through(stream, x)) < -100
    with pytest.raises(ValueError, match=r"start=4999 .* last changed"):
        channel.process_burst(x, 4999)


@every_case
@pytest.mark.parametrize("gap", [16, 300, 50_000])
def test_a_skip_leaves_out_the_gap_and_nothing_else(case, gap):
    channel, stream = make(case), make(case)
    x, delay = signal_for(channel, 500), channel.delay_samples
    got = [through(channel, x)]
    channel.skip(gap)
    got += [through(channel, x[:, :5]), through(channel, x[:, 5:])]
    wanted = through(stream, np.hstack([x, np.zeros((len(x), gap)), x]))
    assert channel.sample_index == 1000 + gap
    assert error_db(np.hstack(got), np.delete(wanted, np.s_[500 + delay : 500 + delay + gap], axis=1)) < -100


@pytest.mark.parametrize("case", ["eva", "mimo", "fastest", "flat", "echo", "uwb", "uwb-moving", "scenario"])
@pytest.mark.parametrize("threads", [2, 5])
def test_threads_give_the_same_samples_and_events(case, threads, monkeypatch):
    monkeypatch.setattr("wbanchan.dsp.filter._THREAD_SHARE", 2**14)  # so that these short calls are shared
    monkeypatch.setattr("wbanchan.tracks.uwb_blocks._THREAD_SHARE", 2**15)
    kind, settings, change = CASES[case]
    one, several = make(case), build(kind, **settings, threads=threads, seed=1)
    x = signal_for(one, 70_000 if case == "uwb-moving" else 200_000)
    x[:, 20_000:45_000] = 0
    for piece in (x, x[:, :100], x[:, 20_000:], x[:, :40_000]):
        assert error_db(through(several, piece), through(one, piece)) < -120
        assert sorted(several.events, key=lambda each: each[:2]) == sorted(one.events, key=lambda each: each[:2])
        if piece.shape[1] == 100:
            one.update(**change), several.update(**change)


@every_case
def test_a_running_channel_can_be_sent_to_another_process(case):
    channel = make(case)
    x = signal_for(channel, 2000)
    channel.process(x)
    assert np.array_equal(cloudpickle.loads(cloudpickle.dumps(channel)).process(x), channel.process(x))


@pytest.mark.parametrize(
    ("kind", "settings"),
    [("uwb", {"model": "4a-cm8", "sample_rate": 499.2e6, "block_len": 5000}), ("body", {"sample_rate": 1e3})],
)
def test_what_is_made_ahead_is_what_would_have_been_made(kind, settings, monkeypatch):
    def streamed():
        channel = build(kind, **settings, seed=1)
        calls = np.split(np.ones(150_000 if kind == "body" else 30_000), 300)
        return np.concatenate([channel.process(x) for x in calls])

    started, start = [], recent.in_background
    monkeypatch.setattr(recent, "in_background", lambda job: started.append(job) or start(job))
    ahead = streamed()
    monkeypatch.setattr(recent.Recent, "prepare", lambda *_, **__: None)
    assert started and np.array_equal(ahead, streamed())
