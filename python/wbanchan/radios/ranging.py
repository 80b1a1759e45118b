"""Two-way ranging between two nodes of a network, each on its own crystal."""

import math
from typing import NamedTuple

import numpy as np

from ..models.source import SPEED_OF_LIGHT_M_S
from ..network.network import Network
from ..settings import NOT_NEGATIVE, POSITIVE, Choice, refusal
from .hrp import Detection, HrpRadio


class Ranging(NamedTuple):
    """NaN where a message was missed."""

    true_m: float  # as the reply is sent; NaN for nodes without places
    single_sided_m: float
    double_sided_m: float
    poll: Detection | None  # as the responder heard it


def two_way_ranging(
    network: Network, initiator: str, responder: str, radio: HrpRadio | None = None, *, start_s: float = 0.0,
    reply_s: float = 1e-3, final_reply_s: float | None = None,
) -> Ranging:  # fmt: skip
    """A poll, a reply and a final message, between the nodes' first antennas. The network's clock does not move.

    With round trips R and reply times D, single-sided gives (R1 - D1) / 2, and double-sided
    (R1 R2 - D1 D2) / (R1 + R2 + D1 + D2). Neither is corrected for the offset between the crystals.
    """
    radio, rate = radio or HrpRadio(network.sample_rate), network.sample_rate
    if radio.sample_rate != rate:
        raise ValueError(f"the radio's sample_rate is {radio.sample_rate:g}, but the network's is {rate:g}")
    ends = [
        network.nodes[Choice(network.nodes)(*each)] for each in (("initiator", initiator), ("responder", responder))
    ]
    preamble, waits = radio.preamble(), []
    for name, seconds in (("reply_s", reply_s), ("final_reply_s", reply_s if final_reply_s is None else final_reply_s)):
        waits.append(POSITIVE(name, seconds) * rate)
        if waits[-1] < len(preamble):
            raise refusal(name, seconds, f"as long as the preamble, {len(preamble) / rate:.3g} s, or longer")

    first = start = round(NOT_NEGATIVE("start_s", start_s) * rate)
    sent, heard, detections = [], [], []  # markers, in samples of the node's own clock
    for number, wait in enumerate([*waits, 0]):
        x = np.zeros((network.num_tx, len(preamble)), np.complex64)
        x[ends[number % 2].inputs.start] = preamble
        radio.reset()
        found = radio.receive(np.atleast_2d(network.process_burst(x, start))[ends[1 - number % 2].outputs.start])
        if not found:
            break
        sent.append(start + len(preamble))
        heard.append(start + found[0].sample_index - network.delay_samples)
        detections.append(found[0])
        start = round(heard[-1] + wait) - len(preamble)
    for crystal in (stage for node in ends for stage in node.stages.values() if stage.delay_samples):
        if crystal.slips(first, start + len(preamble) + network.delay_samples):  # type: ignore[attr-defined]
            raise ValueError("a crystal slips during this exchange; start at another time, or raise window_samples")

    sent, heard = sent + [math.nan] * (3 - len(sent)), heard + [math.nan] * (3 - len(heard))
    (round_1, round_2), (reply_1, reply_2) = np.subtract(heard[1:], sent[:2]), np.subtract(sent[1:], heard[:2])
    double = (round_1 * round_2 - reply_1 * reply_2) / (round_1 + round_2 + reply_1 + reply_2)
    places_m = network.positions_m(first + round(waits[0]))
    true_m = np.linalg.norm(places_m.get(ends[0].name, math.nan) - places_m.get(ends[1].name, math.nan))
    single_m, double_m = (float(flight * SPEED_OF_LIGHT_M_S / rate) for flight in ((round_1 - reply_1) / 2, double))
    return Ranging(float(true_m), single_m, double_m, next(iter(detections), None))
