"""What a network's links really are, at any sample."""

import csv
import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..channels.path_loss import PathLoss
from ..dsp.delay import convolved, first_tap
from ..io.cells import as_text
from ..io.files import replacing
from ..settings import POSITIVE
from . import snr
from .air import Air
from .bank import Medium, tape_rows
from .derived import bearings
from .links import Link
from .motion import LEAST_DISTANCE_M
from .nodes import RECEIVING, SENDING, Node
from .taps import Flights, StageTaps, Strand, Weave

_MAX_RESPONSE_VALUES, _MAX_LOG_STEPS = 2**27, 10**7
_LOGGED = ("distance_m", "loss_db", "gain_db", "snr_db", "sinr_db", "shadowed_loss_db")


class _LinkFields(NamedTuple):
    name: str
    source: str
    target: str
    scenario: str
    distance_m: float | None
    loss_db: float  # the median, without shadowing, and with fading at its mean power
    gain_db: float  # of the moment, as a mean over the antennas and the band
    median_snr_db: float  # at that loss; infinite where nothing adds noise
    snr_db: float
    sinr_db: float  # if all other nodes sent too
    assumed: str


class LinkState(_LinkFields):
    """A link at one moment. Programs unpack its eleven fields, so any further figure is reached only by name."""

    shadowed_loss_db = math.nan  # loss_db and the shadowing, as the tag `path_loss_db` includes it

    def _asdict(self) -> dict[str, Any]:
        return {**super()._asdict(), "shadowed_loss_db": self.shadowed_loss_db}

    def _replace(self, /, **changes: Any) -> "LinkState":
        shadowed_loss_db = changes.pop("shadowed_loss_db", self.shadowed_loss_db)
        state = super()._replace(**changes)
        state.shadowed_loss_db = shadowed_loss_db
        return state

    def __repr__(self) -> str:
        return f"LinkState({', '.join(f'{name}={value!r}' for name, value in self._asdict().items())})"


def positions_m(medium: Medium, n: int) -> dict[str, np.ndarray]:
    found = medium.world.poses(np.array([n])).positions_m[0]
    return {name: found[node.number] for name, node in medium.nodes.items() if medium.world.spots[node.number]}


def _mixed_taps(medium: Medium, links: list[Link], samples: np.ndarray) -> list[tuple[np.ndarray, int]]:
    """For each link, what the mixer does with it: (samples, num_rx, its tape's rows, taps), and a lag."""
    found: dict[Link, tuple[np.ndarray, int]] = {}
    groups: dict[Any, list[Link]] = {}
    for link in links:
        groups.setdefault((link.placed, link.source, tape_rows(link, medium.nodes)), []).append(link)
    for (_, _, columns), group in groups.items():
        edges = np.cumsum([0, *(medium.nodes[link.target].num_rx for link in group)]).tolist()
        strands = [
            Strand(link, slice(*edges[k : k + 2]), slice(0, columns), medium.pad(link)) for k, link in enumerate(group)
        ]
        taps, lag = Weave(strands, (edges[-1], columns), medium.nodes, StageTaps()).taps(medium.world, samples, 0)
        found |= {strand.link: (taps[:, strand.rows], lag) for strand in strands}
    return [found[link] for link in links]


def _whole_taps(medium: Medium, link: Link, mixed: np.ndarray, n: int) -> np.ndarray:
    """With the link's own chain before them, if it has one."""
    if link.tapped:
        return mixed
    own, num_tx = link.chain.impulse_response(n), medium.nodes[link.source].num_tx
    if link.chain.num_tx is None:
        own = own * (np.ones((1, num_tx)) if link.spreads else np.eye(num_tx))[:, :, None]
    return convolved(mixed[:, :, None], own[None]).sum(axis=1)


def link_response(medium: Medium, name: str, n: int) -> tuple[np.ndarray, int]:
    """The taps between a link's first antennas, and the delay of the first without that of the emulator."""
    link = medium.links[name]
    ((mixed, lag),) = _mixed_taps(medium, [link], np.array([n]))
    return _whole_taps(medium, link, mixed[0], n)[0, 0], lag - medium.pad(link) - link.delay_samples


def gains_db(medium: Medium, samples: np.ndarray) -> np.ndarray:
    """(samples, links)"""
    links, powers = list(medium.links.values()), []
    for link, (taps, _) in zip(links, _mixed_taps(medium, links, samples)):
        if link.tapped:
            energies = (taps.real**2 + taps.imag**2).sum(axis=-1, dtype=float)
        else:
            energies = np.array(
                [(abs(_whole_taps(medium, link, row, n)) ** 2).sum(axis=-1) for row, n in zip(taps, samples.tolist())]
            )
        paths = energies.shape[1] if link.chain and not link.spreads and link.chain.num_tx is None else energies[0].size
        powers.append(energies.sum(axis=(1, 2)) / paths)
    with np.errstate(divide="ignore"):
        return 10 * np.log10(np.array(powers, float).T)


def link_states(medium: Medium, samples: np.ndarray) -> list[list[LinkState]]:
    """For each sample, each link's."""
    links, poses = list(medium.links.values()), medium.world.poses(samples)
    flights, gains = Flights(links, medium.nodes), gains_db(medium, samples)
    distances_m, directions = bearings(poses, flights.ends)
    with np.errstate(divide="ignore"):
        losses_db = -20 * np.log10(abs(flights.at(medium.world, poses)[0]))
    shadowing_db = np.zeros(losses_db.shape)
    for number, link in enumerate(links):
        if link.derived:  # whose flight has its shadowing in it
            shadowing_db[:, number] = link.derived.shadowing_db
            losses_db[:, number] -= link.derived.shadowing_db
        if link.stages:
            losses_db[:, number] -= snr.median_gain_db(link.stages, samples)
        for stage in link.stages:
            if isinstance(stage, PathLoss):
                shadowing_db[:, number] += stage.shadowing_db(samples)
    median_snr_db = snr.ratios_db(medium, -losses_db, snr.noise_powers(medium, samples, median=True)).snr_db
    ratios = snr.ratios_db(medium, gains, snr.noise_powers(medium, samples, median=False))
    figures = np.stack([losses_db, gains, median_snr_db, *ratios, losses_db + shadowing_db], axis=-1).tolist()

    def state(row: int, number: int) -> LinkState:
        link, distance_m = links[number], float(distances_m[row, number])
        loss_db, gain_db, median_snr_db, snr_db, sinr_db, shadowed_loss_db = figures[row][number]
        assumed = link.derived.assumptions(distance_m) if link.derived else []
        if (link.derived or link.follows) and distance_m <= LEAST_DISTANCE_M:
            assumed.append(f"a distance of {100 * LEAST_DISTANCE_M:g} cm, as the two nodes are at one point")
        if median_snr_db < math.inf:
            assumed += snr.assumptions(link, medium.nodes[link.source], medium.nodes[link.target])
        made = LinkState(
            link.name, link.source, link.target, _scenario(link, directions[:, row, number]),
            distance_m if link.placed else None, loss_db, gain_db, median_snr_db, snr_db, sinr_db, "; ".join(assumed),
        )  # fmt: skip
        made.shadowed_loss_db = shadowed_loss_db
        return made

    return [[state(row, number) for number in range(len(links))] for row in range(len(samples))]


def _scenario(link: Link, directions: np.ndarray) -> str:
    if link.derived:
        return link.derived.law.scenario(directions)
    names = ["matrix"] * (link.loss_db is not None)
    for stage in link.chain.stages if link.chain else ():
        main = next(
            (getattr(stage, key) for key in ("name", "profile", "model", "paths") if key in stage.SETTINGS), None
        )
        names.append(main if isinstance(main, str) else stage.KIND)
    return "+".join(names)


def response(air: Air, n: int) -> np.ndarray:
    """A crystal's phase is taken for each tap at its own time, and all else at the time of the strongest."""
    medium, wait = air.medium, air.end_delay
    links, parts = list(medium.links.values()), []
    receivers = {name: _end_taps(node, RECEIVING, n, wait) for name, node in medium.nodes.items()}
    by_time: dict[int, list[Link]] = {}
    for link in links:
        taps, lag = receivers[link.target]
        by_time.setdefault(max(n - lag - int(abs(taps).argmax()), 0), []).append(link)
    for at, group in by_time.items():
        for link, (mixed, lag) in zip(group, _mixed_taps(medium, group, np.array([at]))):
            source, (late, rx_lag) = medium.nodes[link.source], receivers[link.target]
            passed = lag + int(abs(mixed[0]).sum(axis=(0, 1)).argmax()) if link.placed else 0
            taps, lag = convolved(_whole_taps(medium, link, mixed[0], max(at - passed, 0)), late), lag + rx_lag
            sent = np.maximum(n - lag - np.arange(taps.shape[-1]), 0)
            strongest = int(sent[abs(taps).sum(axis=(0, 1)).argmax()])
            if crystal := source.stages.get("tx_oscillator"):
                taps = taps * np.exp(2j * np.pi * (crystal.cycles(sent) - crystal.cycles(np.array([strongest]))))  # type: ignore[attr-defined]
            early, tx_lag = _end_taps(source, SENDING, strongest, wait)
            parts.append((medium.nodes[link.target].outputs, source.inputs, lag + tx_lag, convolved(taps, early)))
    last = next(reversed(medium.nodes.values()))  # type: ignore[call-overload]
    shape = last.outputs.stop, last.inputs.stop, max(lag + taps.shape[-1] for _, _, lag, taps in parts)
    if math.prod(shape) > _MAX_RESPONSE_VALUES:
        raise ValueError(f"the response would have {shape[2]} taps on each link, which is too many to hold")
    whole = np.zeros(shape, np.complex64)
    for rows, columns, lag, taps in parts:
        whole[rows, columns, lag : lag + taps.shape[-1]] += taps
    return whole


def _end_taps(node: Node, side: tuple[str, ...], n: int, wait: int) -> tuple[np.ndarray, int]:
    """From the first tap that is not zero, and how late that is."""
    stages, taps = [node.stages[name] for name in side if name in node.stages], np.ones(1, np.complex64)
    wait -= sum(stage.delay_samples for stage in stages)
    for stage in stages:
        taps = convolved(taps, stage.impulse_response(max(n - wait * (side is SENDING), 0)).ravel())
    first = first_tap(taps)
    return taps[first:], first + wait


def log_samples(first: int, duration_s: float, step_s: float, sample_rate: float) -> np.ndarray:
    steps = POSITIVE("duration_s", duration_s) / POSITIVE("step_s", step_s)
    if steps > _MAX_LOG_STEPS or first + duration_s * sample_rate > 2**60:
        raise ValueError(f"that is {steps:.3g} steps; the limit is {_MAX_LOG_STEPS}, within 2^60 samples")
    return np.unique(first + np.rint(np.arange(int(steps + 1e-9) + 1) * step_s * sample_rate).astype(np.int64))


def write_log(path: Path, history: Iterable[tuple[Medium, np.ndarray]], sample_rate: float) -> None:
    places = [f"{end}_{axis}_m" for end in ("from", "to") for axis in "xyz"]
    with replacing(path) as temporary, temporary.open("w", newline="", encoding="utf-8") as file:
        table = csv.writer(file)
        table.writerow(["time_s", "link", "from", "to", "scenario", *places, *_LOGGED])
        for medium, samples in history:
            for n, states in zip(samples.tolist(), link_states(medium, samples)):
                where = {name: place.round(4).tolist() for name, place in positions_m(medium, n).items()}
                for each in states:
                    names = map(as_text, (each.name, each.source, each.target, each.scenario))
                    ends = [value for end in (each.source, each.target) for value in where.get(end, [""] * 3)]
                    figures = [getattr(each, column) for column in _LOGGED]
                    table.writerow([n / sample_rate, *names, *ends, *(value and round(value, 4) for value in figures)])
