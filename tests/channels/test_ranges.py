"""Every setting works at both ends of its declared range, or is refused at once in our own words."""

import math
import traceback

import numpy as np
import pytest

import wbanchan as wb
from networks import network
from stream_cases import CASES, make
from wbanchan.channels.kinds import KINDS
from wbanchan.channels.stages import build
from wbanchan.doubts import collecting
from wbanchan.network.nodes import RADIO_KEYS
from wbanchan.settings import Number

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def ends(check):
    """An open end is tried very near it, or very far out."""
    low = check.low + 1e-30 if check.above_low else max(check.low, -1e30)
    return [low, min(check.high, 1e30)] + ([] if check.infinity is None else [check.infinity])


def ends_of(kind):
    numbers = {name: each for name, each in kind.SETTINGS.items() if isinstance(each.check, Number)}
    return [(name, value, each.live) for name, each in numbers.items() for value in ends(each.check)]


def assert_works_or_is_refused(prepare, *arguments):
    with collecting():
        try:
            channel = prepare(*arguments)
        except ValueError as error:
            origin = traceback.extract_tb(error.__traceback__)[-1]
            assert "/wbanchan/" in origin.filename and origin.line.startswith("raise "), arguments
            return
        assert np.isfinite(channel.process(np.full((channel.num_tx or 1, 600), 0.5 + 0.25j))).all(), arguments


def built_with(case, name, value):
    kind, settings, _ = CASES[case]
    rivals = next((group for group in KINDS[kind].EXCLUSIVE.values() if name in group), ())
    return build(kind, **{"seed": 1, **{key: each for key, each in settings.items() if key not in rivals}, name: value})


def changed_to(channel, name, value):
    channel.process(np.ones((channel.num_tx or 1, 50), np.complex64))
    channel.update(**{name: value})
    return channel


@pytest.mark.parametrize("case", CASES)
def test_a_channels_settings(case):
    for name, value, live in ends_of(KINDS[CASES[case][0]]):
        assert_works_or_is_refused(built_with, case, name, value)
        if live:
            assert_works_or_is_refused(lambda *change: changed_to(make(case), *change), name, value)


def test_a_nodes_keys():
    changes = [
        (key, value) for key, (_, check) in RADIO_KEYS.items() if isinstance(check, Number) for value in ends(check)
    ]
    for key, kind in (("front_end", wb.FrontEnd), ("oscillator", wb.Oscillator)):
        changes += [(key, {name: value}) for name, value, live in ends_of(kind) if live]

    def pair(**keys):
        return network({"a": {"ppm": 1, **keys}, "b": {}}, default_link=["path-loss:none,gain_db=-100"])

    for key, value in changes:
        assert_works_or_is_refused(lambda key, value: pair(**{key: value}), key, value)
        assert_works_or_is_refused(lambda key, value: changed_to(pair(), f"a.{key}", value), key, value)


@pytest.mark.parametrize("bits", range(1, 25))
def test_a_converter_has_the_steps_of_its_bits(bits):
    x = np.linspace(-1.1, 1.1, 1001).astype(np.complex64)
    step = math.ldexp(1, 1 - bits)
    wanted = np.clip(np.rint(x.real.astype(float) / step) * step, -1, 1 - step)
    assert np.array_equal(wb.FrontEnd(adc_bits=bits).process(x), wanted)
