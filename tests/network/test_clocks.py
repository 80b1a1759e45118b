"""A node's transmitter and receiver keep one clock, however long the network runs."""

import numpy as np
import pytest

import helpers
import wbanchan as wb
from helpers import error_db
from networks import network
from wbanchan.dsp.track import Event
from wbanchan.server.demos.ranging import Rangers

C = 299_792_458.0
HOUR_S, DAY_S = 3600, 86_400
RATE = 998.4e6


def tones(samples):
    """They leave room in the band for the carrier's offset."""
    return helpers.tones(samples, edge=0.28)


def rangers(tag_ppm=20, anchor_ppm=-20, tag=(), **top):
    nodes = {
        "tag": {"position_m": [0, 0, 1], "ppm": tag_ppm, **dict(tag)},
        "anchor": {"position_m": [10, 0, 1], "ppm": anchor_ppm},
    }
    return network(nodes, sample_rate=RATE, center_freq_hz=6489.6e6, **top)


def range_m(net, start_s):
    return wb.two_way_ranging(net, "tag", "anchor", start_s=start_s).double_sided_m


@pytest.mark.parametrize("start_s", [0, 10, 60, HOUR_S, DAY_S - 0.123])
@pytest.mark.parametrize("ppms", [(20, -20), (-13, -7), (None, 17)])
def test_a_range_is_right_at_any_time(start_s, ppms):
    assert range_m(rangers(*ppms), start_s) == pytest.approx(10, abs=0.005)


@pytest.mark.parametrize("slips", [1, 100_000])
@pytest.mark.parametrize("before_s", [-3e-5, -1e-5, 0, 1e-5, 5e-4, 1.05e-3, 2e-3, 2.1e-3])
def test_a_slip_in_the_exchange_does_not_spoil_it(slips, before_s):
    slip_s = slips * 16384 / 20e-6 / RATE
    assert range_m(rangers(), slip_s - before_s) == pytest.approx(10, abs=0.005)


@pytest.mark.parametrize("change_s", [0, 0.3, HOUR_S])
def test_a_range_is_right_after_live_changes_of_ppm(change_s):
    net = rangers()
    for step, ppm in enumerate([-20, 5, 19]):
        net.seek(round((change_s + 7 * step) * RATE))
        net.update(**{"tag.ppm": ppm})
        for later_s in (0, DAY_S):
            assert range_m(net, net.sample_index / RATE + later_s) == pytest.approx(10, abs=0.005)


def test_a_scheduled_ppm_slips_like_any_other():
    net = rangers(0, 0, schedule=[{"at_s": 1, "target": "tag", "set": {"ppm": 20}}])
    slip_s = 1 + 16384 / 20e-6 / RATE
    for start_s in (slip_s - 5e-4, slip_s - 1.5e-3, DAY_S, 0.5):
        assert range_m(net, start_s) == pytest.approx(10, abs=0.005)


def test_a_range_is_right_with_a_crystal_that_drifts():
    net = rangers(tag={"oscillator": {"drift_ppm_per_s": -4e-4}})  # through 0 ppm at 50,000 s
    for start_s in (HOUR_S, 50_000, DAY_S):
        assert range_m(net, start_s) == pytest.approx(10, abs=0.005)


@pytest.mark.parametrize("start_s", [1200, DAY_S])
def test_the_ranging_demo_stays_right(start_s):
    """A first path that fades is found late, so the median of several exchanges counts."""
    demo, ranges_m = Rangers(seed=1), []
    for step in range(9):
        demo.network.seek(round((start_s + step) * RATE))
        demo.step()
        ranges_m.append(float(dict(demo.activity()["demo"]["readings"])["Double-sided"].removesuffix(" m")))
    assert np.median(ranges_m) == pytest.approx(8, abs=0.3)  # one sample


def hearing_itself(ppm, **keys):
    links = [{"from": "a", "to": "a", "stages": []}]
    return network({"a": {"ppm": ppm, **keys}}, links=links, window_samples=5, center_freq_hz=1.0123e8)


def assert_heard_as_sent(net, y, first, events):
    """Whatever its clock does, a node hears its own samples unchanged, but for a moment at each slip."""
    n = np.arange(len(y))
    calm = n > 200
    for event in events:
        calm &= abs(first + n - event.sample_index) > 60
    assert calm.mean() > 0.9 and error_db(y[calm], tones(n - net.delay_samples)[calm]) < -60


@pytest.mark.parametrize("start_s", [0, HOUR_S, DAY_S])
@pytest.mark.parametrize(("ppm", "drift"), [(900, 0), (-900, 0), (700, -1e-3)])
def test_the_receiver_undoes_the_transmitter_in_time_and_phase(start_s, ppm, drift):
    net, first = hearing_itself(ppm, oscillator={"drift_ppm_per_s": drift}), start_s * 10**6
    net.seek(first)
    y = net.process(tones(np.arange(30_000)))
    slips = {
        side: [each.value["samples"] for each in net.events if each.value["side"] == side] for side in ("tx", "rx")
    }
    assert set(slips["tx"]) == {5 * np.sign(ppm)} and set(slips["rx"]) == {-5 * np.sign(ppm)}
    assert_heard_as_sent(net, y, first, net.events)


@pytest.mark.parametrize("start_s", [0, DAY_S])
def test_both_sides_change_their_rate_at_one_instant(start_s):
    net, first = hearing_itself(300), start_s * 10**6
    net.seek(first)
    pieces, events = [], []
    for x, ppm in zip(np.split(tones(np.arange(40_000)), [9001, 9004, 22_222]), [-900, 1000, 1, 0]):
        pieces.append(net.process(x))
        events += net.events
        net.update(**{"a.ppm": ppm})
        events.append(Event(net.sample_index, "a step of frequency, which is not band-limited", None))
    assert_heard_as_sent(net, np.concatenate(pieces), first, events)


def test_a_change_reaches_both_sides_when_one_is_ahead():
    """In the server, a node may have sent more than it has heard, or less."""
    for sent, heard in ((5000, 100), (100, 5000)):
        net = hearing_itself(300)
        net.air.sent["a"], net.air.heard["a"] = sent, heard
        net.update(**{"a.ppm": -500})
        net.seek(DAY_S * 10**6)
        y = net.process(tones(np.arange(30_000)))
        assert_heard_as_sent(net, y, DAY_S * 10**6, net.events)


@pytest.mark.parametrize("start_s", [HOUR_S, DAY_S])
def test_a_late_stream_follows_the_two_clocks(start_s):
    """The reference takes each received sample to the time on the air, and that to the transmitter's sample."""
    fast, slow, first = 21e-6, -13e-6, start_s * 10**6 + 54_321
    net = network({"a": {"ppm": 21}, "b": {"ppm": -13}}, default_link=[], window_samples=400)
    net.seek(first)
    n = np.arange(20_000)
    y = net.process([tones(n), 0 * n])[1]
    slipped_a, slipped_b = (400 * np.trunc(error * first / 400) for error in (fast, slow))
    air = (n - net.delay_samples + slipped_b - slow * first) / (1 + slow)  # counted from `first`
    sent = air * (1 + fast) + fast * first - slipped_a
    wanted = tones(sent) * np.exp(2j * np.pi * 2450 * (fast - slow) * (first + air))
    assert not net.events and error_db(y[2000:], wanted[2000:]) < -60


def test_a_seek_back_undoes_no_change_of_ppm():
    net = network({"a": {"ppm": 20}, "b": {}}, default_link=[])
    net.seek(10**7)
    net.update(**{"a.ppm": -10})
    net.seek(0)
    y = net.process(np.ones((2, 9000)))[1, 2000:]
    assert np.angle(np.vdot(y[:-1], y[1:])) / (2 * np.pi) == pytest.approx(-10e-6 * 2450, rel=1e-3)
