"""The signal and the noise in a receiver's samples, whatever adds the noise.

Powers are linear, on one receive antenna, and before the node's `rx_gain_db`, so that 1 is both 0 dBm and 0 dBFS.
Distortion, images and phase noise do not count as noise.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..channels.awgn import Awgn
from ..channels.base import Channel
from ..channels.body import BodyFading
from ..channels.chain import Chain, joined_response
from ..channels.front_end import FrontEnd
from ..channels.path_loss import PathLoss
from ..models.body import HBC_NOISE_DBFS
from .bank import Medium
from .links import Link, leaves
from .nodes import Node


class Ratios(NamedTuple):
    """Each is (samples, links)."""

    snr_db: np.ndarray
    sinr_db: np.ndarray


class _Noise(NamedTuple):
    """What one of a link's stages adds on each antenna, and the stages that it then passes through."""

    power: float
    later: tuple[Channel, ...]


def ratios_db(medium: Medium, gains_db: np.ndarray, noise: dict[str, np.ndarray]) -> Ratios:
    """Return the SNR and the SINR for (samples, links) of gains, and the noise of `noise_powers`."""
    links = list(medium.links.values())
    received = 10 ** (gains_db / 10) * [_sent_power(link, medium.nodes[link.source]) for link in links]
    own_noise = np.stack([noise[link.target] for link in links], axis=1)
    others, hearing = np.zeros(received.shape), dict[str, list[int]]()
    for number, link in enumerate(links):
        hearing.setdefault(link.target, []).append(number)
    for chosen in hearing.values():
        others[:, chosen] = received[:, chosen] @ (1 - np.eye(len(chosen)))
    with np.errstate(divide="ignore", invalid="ignore"):
        return Ratios(10 * np.log10(received / own_noise), 10 * np.log10(received / (own_noise + others)))


def noise_powers(medium: Medium, samples: np.ndarray, median: bool) -> dict[str, np.ndarray]:
    """Return each node's noise at these samples: its own, its converter's, and that of every link that leads to it.

    A link's noise meets the stages after it as they are at the moment, or else at their `median`.
    """
    noise = {name: np.full(len(samples), _own_noise(node)) for name, node in medium.nodes.items()}
    for link in medium.links.values():
        if link.tapped:  # it is only a filter
            continue
        for power, later in _noises(link, medium.nodes[link.source]):
            gains = _median_gain(later, samples) if median else _gain_of_the_moment(later, samples)
            noise[link.target] += power * gains * 10 ** (-(link.loss_db or 0) / 10)
    return noise


def output_noise_dbfs(medium: Medium, n: int) -> dict[str, float]:
    """Return the median noise that is in each node's samples, after its gains. It is -inf where there is none."""
    noise = noise_powers(medium, np.array([n]), median=True)
    with np.errstate(divide="ignore"):
        return {name: float(10 * np.log10(noise[name][0]) + _rx_gain_db(node)) for name, node in medium.nodes.items()}


def assumptions(link: Link, source: Node, target: Node) -> list[str]:
    """Return what a link's SNR rests on, in words."""
    level_dbfs = source.keys["input_dbfs"] + source.keys["tx_gain_db"]
    antennas = f" on each of {source.num_tx} antennas" if source.num_tx > 1 else ""
    found = [f"for the SNR, that the sender's samples are at {level_dbfs:g} dBFS{antennas} (input_dbfs + tx_gain_db)"]
    stages = [source.stages.get("tx_front_end"), *link.stages, target.stages.get("rx_front_end")]
    front_ends = [stage for stage in stages if isinstance(stage, FrontEnd)]
    if any(stage.amplifier != "off" for stage in front_ends):
        found.append("for the SNR, that the amplifier does not compress")
    if any(stage.adc_bits for stage in front_ends):
        found.append("for the SNR, that the signal spans several of the converter's steps and does not clip")
    return found


def median_gain_db(stages: Sequence[Channel], samples: np.ndarray) -> np.ndarray:
    """Return the gain of stages from one antenna to another, without shadowing and with fading at its mean power."""
    gains_db = np.zeros(len(samples))
    for stage in stages:
        gains_db += stage.median_gain_db(samples) if isinstance(stage, PathLoss) else stage.through_gain_db
    return gains_db


def _antenna_power(node: Node) -> float:
    amplifier = node.stages.get("tx_front_end")
    return 10 ** ((node.keys["tx_power_dbm"] + (amplifier.through_gain_db if amplifier else 0)) / 10)


def _sent_power(link: Link, source: Node) -> float:
    """A link's gain is that between two antennas, but a receive antenna may get the sum of all that send."""
    side_by_side = link.chain is not None and link.chain.num_tx is None and not link.spreads
    return _antenna_power(source) * (1 if side_by_side else source.num_tx)


def _rx_gain_db(node: Node) -> float:
    front_end = node.stages.get("rx_front_end")
    return node.keys["rx_gain_db"] + (front_end.through_gain_db if front_end else 0)


def _own_noise(node: Node) -> float:
    front_end = node.stages.get("rx_front_end")
    rounding = _added_noise(front_end) / 10 ** (_rx_gain_db(node) / 10) if front_end else 0
    return 10 ** (node.noise_dbfs / 10) + rounding


def _added_noise(stage: Channel) -> float:
    if isinstance(stage, Awgn):
        return 10 ** (stage.level_dbfs / 10)
    if isinstance(stage, BodyFading) and stage.noise and stage.model == "hbc":
        return 10 ** (HBC_NOISE_DBFS / 10)
    if isinstance(stage, FrontEnd) and stage.adc_bits:
        step = (stage.full_scale or 1.0) / 2 ** (stage.adc_bits - 1)
        return step**2 / 6  # I and Q each err evenly within a step, if the signal spans a few
    return 0.0


def _noises(link: Link, source: Node) -> Iterator[_Noise]:
    """Walk along a link's stages. A scenario is one stage here, with several leaves."""
    signal = _antenna_power(source) * (source.num_tx if link.spreads else 1)
    later = tuple(link.stages)
    for stage in link.chain.stages:
        for leaf in leaves(stage):
            later = later[1:]
            power = _added_noise(leaf)
            if isinstance(leaf, Awgn):
                power *= _rise_when_measured(stage, signal)
            if power:
                yield _Noise(power, later)
        signal *= 10 ** (stage.through_gain_db / 10) * (stage.num_tx or 1)


def _rise_when_measured(stage: Channel, signal: float) -> float:
    """Return the factor by which a stage's noise will change, if it has yet to measure a signal of this power."""
    if not stage.settings.get("measure_level") or stage.idle_reason("measure_level"):
        return 1.0
    stated_dbfs = stage.settings["input_dbfs" if isinstance(stage, Chain) else "signal_dbfs"]
    return signal / 10 ** (stated_dbfs / 10)


def _median_gain(stages: tuple[Channel, ...], samples: np.ndarray) -> np.ndarray:
    """Each output of a stage that mixes antennas gets the noise of all its inputs."""
    return 10 ** (median_gain_db(stages, samples) / 10) * np.prod([stage.num_tx or 1 for stage in stages])


def _gain_of_the_moment(stages: tuple[Channel, ...], samples: np.ndarray) -> np.ndarray:
    if not stages:
        return np.ones(len(samples))
    responses = (joined_response(stages, n) for n in samples.tolist())
    return np.array([np.sum(abs(response).astype(float) ** 2) / len(response) for response in responses])
