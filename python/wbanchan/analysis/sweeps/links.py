"""The built-in links of a sweep. Each sends on the first antenna, and returns (errors, total)."""

import copy
import functools
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...channels.awgn import Awgn
from ...channels.base import Channel
from ...channels.chain import Chain
from ...channels.kinds import KINDS
from ...channels.stages import Stage, build_chain
from ...doubts import collecting, warn
from ...radios import ofdm
from ...radios.oqpsk import OqpskRadio
from ...seeds import generator
from ...settings import suggestion
from .probes import send
from .qpsk import qpsk_bit_errors

_OFDM_PACKETS = _OQPSK_PACKETS = 10
OQPSK_RATE = 4e6
_NOISE_LEVELS, _RATIOS = Awgn.EXCLUSIVE["Noise"], ("snr_db", "ebn0_db")


def _receive_whole(channel: Channel, signal: np.ndarray) -> np.ndarray:
    """Return what the first antenna receives, up to the signal's end, however long the channel holds that back."""
    return send(channel, np.pad(signal, (0, max(channel.delay_samples, channel._memory()))))[0]


def ofdm_packet_errors(channel: Channel, rng: np.random.Generator) -> tuple[int, int]:
    """GNU Radio's modem, which finds the channel by itself, on the first receive antenna."""
    packets = ofdm.random_packets(_OFDM_PACKETS, rng)
    signal = np.append(np.zeros(ofdm.PAD_SAMPLES), ofdm.modulate(packets))
    return len(packets) - ofdm.demodulate(_receive_whole(channel, signal), packets), len(packets)


def oqpsk_packet_errors(channel: Channel, rng: np.random.Generator, sample_rate: float) -> tuple[int, int]:
    """Frames of 20 octets, each in a silence of its own, on the first receive antenna."""
    radio, payloads = _oqpsk_radio(sample_rate), [rng.bytes(20) for _ in range(_OQPSK_PACKETS)]
    gaps = rng.integers(500, 700, len(payloads) + 1) * round(radio.sample_rate / OQPSK_RATE)
    parts = [part for gap, payload in zip(gaps, payloads) for part in (np.zeros(gap), radio.transmit(payload))]
    radio.reset()
    frames = radio.receive(_receive_whole(channel, np.concatenate([*parts, np.zeros(gaps[-1])])))
    return len(set(payloads) - {frame.payload for frame in frames}), len(payloads)


def _oqpsk_radio(sample_rate: float) -> OqpskRadio:
    return copy.copy(_prototype(sample_rate))  # Dask may run trials on several threads


_prototype = functools.cache(OqpskRadio)
LINKS: dict[str, Any] = {"qpsk": qpsk_bit_errors, "ofdm": ofdm_packet_errors, "oqpsk": oqpsk_packet_errors}


def run_link(link: str, channel: Channel, sample_rate: float, seed: int) -> tuple[int, int]:
    return LINKS[link](channel, generator(seed, "data"), *[sample_rate] * (link == "oqpsk"))


def check_rate(link: str, sample_rate: float) -> None:
    if link == "oqpsk":
        _prototype(sample_rate)


@dataclass(frozen=True)
class LinkTrial:
    """One run of a built-in link through a fresh chain, with `parameter` set in every stage that has it."""

    link: str
    stages: list[Stage]
    sample_rate: float
    parameter: str

    def __call__(self, value: Any, seed: int) -> tuple[int, int]:
        with collecting():  # the sweep gave them when it checked its values
            return run_link(self.link, self.chain(value, seed), self.sample_rate, seed)

    def chain(self, value: Any, seed: int) -> Chain:
        stages, (place, _, name) = list(self.stages), self.parameter.rpartition(".")
        if name in _NOISE_LEVELS and all(kind != "awgn" for kind, _ in stages):
            stages.append(("awgn", {}))
        owners = [
            n for n, (kind, _) in enumerate(stages) if name in KINDS[kind].SETTINGS and place in ("", str(n), kind)
        ]
        if not owners or name in ("seed", "sample_rate"):
            names = {name for kind, _ in stages for name in KINDS[kind].SETTINGS} - {"seed", "sample_rate"}
            raise ValueError(
                f"parameter={self.parameter!r} is no setting of the channel: {suggestion(name, sorted(names))}"
            )
        for number, (kind, given) in enumerate(stages):
            if "seed" in given:
                raise ValueError(f"{kind} has a seed, so every trial would be alike; give the sweep the seed")
            settings = dict(given)
            if number in owners:
                rivals = next((group for group in KINDS[kind].EXCLUSIVE.values() if name in group), ())
                settings = {key: each for key, each in settings.items() if key not in rivals} | {name: value}
            if kind == "awgn" and "ebn0_db" in settings:
                settings.setdefault("bits_per_symbol", 4 if self.link == "oqpsk" else 2)
                settings.setdefault("samples_per_symbol", self.sample_rate / 62.5e3 if self.link == "oqpsk" else 1)
            if kind == "scenario" and name in _RATIOS:  # the swept ratio is then that of all the noise
                settings.setdefault("noise", False)
            stages[number] = (kind, settings)
        chain = build_chain(stages, self.sample_rate, seed)
        for number in owners if name in _RATIOS else ():
            if "signal_dbfs" not in stages[number][1]:  # count from the mean power that reaches the noise
                chain.stages[number].update(signal_dbfs=sum(each.through_gain_db for each in chain.stages[:number]))
        return chain

    def check(self, values: list[Any]) -> None:
        """Refuse a bad value before any work, and give each doubt once."""
        check_rate(self.link, self.sample_rate)
        with collecting() as doubts:
            for value in values:
                self.chain(value, 0)
        for message in dict.fromkeys(doubt.idle_setting or doubt.message for doubt in doubts):
            warn(next(doubt.message for doubt in doubts if message in doubt))

    @property
    def errors_are_independent(self) -> bool:
        """With noise alone, each bit or packet is a trial of its own."""
        return all(kind == "awgn" for kind, _ in self.stages)
