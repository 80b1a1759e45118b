"""The receivers after an hour and a day of a stream. Feeding them that many zeros would take too long, so these tests
move their counters on instead."""

import numpy as np
import pytest

import wbanchan as wb
from helpers import noise


def move_on(backlog, samples):
    backlog.first += samples
    backlog.stop += samples


@pytest.mark.parametrize("seconds", [3600, 86_400])
def test_oqpsk_gives_the_same_frames(seconds):
    fresh, aged = wb.OqpskRadio(), wb.OqpskRadio()
    age = seconds * 4_000_000
    move_on(aged._receiver._backlog, age)
    aged._receiver._window_end += age
    whole = fresh.transmit(b"72 beats a minute")
    x = np.concatenate([whole, whole[:1500], np.zeros(99), whole])
    y = x + 0.5 * noise(len(x))[0]
    wanted = [each._replace(sample_index=each.sample_index + age) for each in fresh.receive(y)]
    assert [each for piece in np.array_split(y, 9) for each in aged.receive(piece)] == wanted
    assert len(wanted) == 2 and aged.failed_frames == 1


@pytest.mark.parametrize("seconds", [3600, 86_400])
def test_hrp_marks_within_1_cm(seconds):
    radio = wb.HrpRadio(sync_symbols=16)
    age = seconds * 998_400_000
    move_on(radio._backlog, age)
    radio._block += age
    channel = wb.UwbChannel(sample_rate=998.4e6, model=wb.StoredResponses([0], [[1]]), distance_m=1.1, seed=1)
    (found,) = radio.receive(channel.process_burst(radio.preamble(), 0))
    flight = found.sample_index - age - len(radio.preamble()) - channel.delay_samples
    assert flight / 998.4e6 * 299_792_458 == pytest.approx(1.1, abs=0.01)
