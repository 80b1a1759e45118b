"""Two-way ranging between two nodes of a network, each on its own crystal."""

import math
from typing import NamedTuple

import numpy as np

from ..models.source import SPEED_OF_LIGHT_M_S
from ..network.network import Network
from ..network.nodes import Node
from ..settings import NOT_NEGATIVE, POSITIVE, Choice, refusal
from .hrp import Detection, HrpRadio

_TRIES = 4  # each crystal may spoil one exchange, and the next to slip a third


class Ranging(NamedTuple):
    """NaN where a message was missed."""

    true_m: float  # as the reply is sent; NaN for nodes without places
    single_sided_m: float
    double_sided_m: float
    poll: Detection | None  # as the responder heard it


class _Exchange(NamedTuple):
    """The markers of the messages that arrived, in samples from the exchange's start, each on its node's own clock."""

    sent: list[float]
    heard: list[float]
    poll: Detection | None
    stop: int  # a sample of the network by which all of it has come out


def two_way_ranging(
    network: Network, initiator: str, responder: str, radio: HrpRadio | None = None, *, start_s: float = 0.0,
    reply_s: float = 1e-3, final_reply_s: float | None = None,
) -> Ranging:  # fmt: skip
    """A poll, a reply and a final message, between the nodes' first antennas. The network's clock does not move.

    With round trips R and reply times D, single-sided gives (R1 - D1) / 2, and double-sided
    (R1 R2 - D1 D2) / (R1 + R2 + D1 + D2). Neither is corrected for the offset between the crystals.
    If a crystal slips during the exchange, the nodes repeat the exchange straight after it.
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

    start = round(NOT_NEGATIVE("start_s", start_s) * rate)
    for _ in range(_TRIES):
        slipped = _slipped_samples(network, ends, start)
        exchange = _exchange(network, ends, radio, start, waits)
        if _slipped_samples(network, ends, exchange.stop) == slipped:
            break
        start = exchange.stop
    else:
        raise ValueError("a crystal slips during this exchange, and during the next ones; raise window_samples")

    missed = [math.nan] * (3 - len(exchange.sent))
    sent, heard = exchange.sent + missed, exchange.heard + missed
    round_1, round_2 = heard[1] - sent[0], heard[2] - sent[1]
    reply_1, reply_2 = sent[1] - heard[0], sent[2] - heard[1]
    double = (round_1 * round_2 - reply_1 * reply_2) / (round_1 + round_2 + reply_1 + reply_2)
    places_m = network.positions_m(start + round(waits[0]))
    true_m = np.linalg.norm(places_m.get(ends[0].name, math.nan) - places_m.get(ends[1].name, math.nan))
    single_m, double_m = (float(flight * SPEED_OF_LIGHT_M_S / rate) for flight in ((round_1 - reply_1) / 2, double))
    return Ranging(float(true_m), single_m, double_m, exchange.poll)


def _exchange(network: Network, ends: list[Node], radio: HrpRadio, start: int, waits: list[float]) -> _Exchange:
    """Send the three messages, or as many as arrive. Times count from `start`, so that a late one loses no digits."""
    preamble, begin, stop = radio.preamble(), 0, start
    sent: list[float] = []
    heard: list[float] = []
    poll = None
    for sender, receiver, wait in zip([*ends, ends[0]], [ends[1], *ends], [*waits, 0]):
        x = np.zeros((network.num_tx, len(preamble)), np.complex64)
        x[sender.inputs.start] = preamble
        y = np.atleast_2d(network.process_burst(x, start + begin))[receiver.outputs.start]
        stop = start + begin + len(y) + 2 * network.delay_samples
        radio.reset()
        found = radio.receive(y)
        if not found:
            break
        poll = poll or found[0]
        sent.append(begin + len(preamble))
        heard.append(begin + found[0].sample_index - network.delay_samples)
        begin = round(heard[-1] + wait) - len(preamble)
    return _Exchange(sent, heard, poll, stop)


def _slipped_samples(network: Network, ends: list[Node], n: int) -> list[float]:
    """Return how far each side of the two nodes has slipped by sample n, with the changes scheduled until then."""
    nodes = network.as_at(n).nodes
    return [crystal.slipped_samples(n) for end in ends for crystal in nodes[end.name].crystals]
