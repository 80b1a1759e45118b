"""The links that follow from where their ends are: loss by distance and direction, shadowing, and fading."""

import functools
from dataclasses import dataclass

import numpy as np

from ..channels.base import Channel
from ..channels.body import BodyFading
from ..channels.uwb import UwbChannel
from ..doubts import collecting
from ..models import body, uwb
from ..models.loss import BoundLaw, bind_law
from ..models.loss.law import free_space
from ..models.loss.measured import OFF_BODY_DISTANCES_M
from ..models.places import FREE_SPACE, End, Pairing, moving_position, pairing
from ..models.scenarios import SCENARIOS, Recipe
from ..models.source import Source
from ..seeds import child_seed, generator
from ..tracks.nicta import NictaProcess
from .motion import Poses, distance_m
from .nodes import Band, Node

_DIRECTIONS_DEG = (0, 90, 180, 270)
_FREE_SPACE = Recipe("external to external", 0, FREE_SPACE, (), Source())


def _recipe(name: str) -> Recipe:
    return SCENARIOS.get(name, _FREE_SPACE)


def bearings(poses: Poses, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For (2, links) of node numbers: the distances, and from each end the direction of the other as a complex number,
    whose real part is forward and whose imaginary part is left. Straight up or down it is 0."""
    first_m, second_m = poses.positions_m[:, ends[0]], poses.positions_m[:, ends[1]]
    distances_m, apart_m = distance_m(first_m, second_m), second_m - first_m
    towards = (apart_m[..., 0] + 1j * apart_m[..., 1]) / distances_m
    return distances_m, np.stack(
        [towards * poses.facing[:, ends[0]].conj(), -towards * poses.facing[:, ends[1]].conj()]
    )


def turned_away(directions: np.ndarray) -> np.ndarray:
    """0 within 60 degrees of straight ahead, and 1 beyond 120."""
    return np.minimum(np.maximum(0.5 - directions.real, 0), 1)


@dataclass(frozen=True)
class PairLaw:
    """The median loss of a kind of pair."""

    pairing: Pairing
    center_freq_hz: float
    implant_depth_m: float

    def bound(self, scenario: str | None = None, action: str = "standing") -> BoundLaw:
        return _bound(scenario or self.pairing.facing, self.center_freq_hz, self.implant_depth_m, action)

    def loss_db(self, distances_m: np.ndarray, directions: np.ndarray, walking: np.ndarray) -> np.ndarray:
        """The last two have a first axis for the two ends."""
        facing, away, turns, _ = self.pairing
        if away is None or self.bound().name == FREE_SPACE:
            return np.maximum(self.bound().median_db(distances_m), 0) + _recipe(facing).antenna_loss_db
        if all(turns):
            loss_db = free_space(distances_m, center_freq_hz=self.center_freq_hz)
            table = self._body_losses_db
        else:
            loss_db, table = 0, [law.median_db(distances_m) for law in self._off_body_laws]
        for end in np.flatnonzero(turns):
            near_db, far_db = (still + walking[end] * (moving - still) for still, moving in (table[:2], table[2:]))
            loss_db = loss_db + near_db + turned_away(directions[end]) * (far_db - near_db)
        return np.maximum(loss_db, 0)

    @functools.cached_property
    def _off_body_laws(self) -> list[BoundLaw]:
        """The laws for a body that faces the other end, standing and walking, and then for one that is turned away."""
        names = (self.pairing.facing, self.pairing.away)
        return [self.bound(name, action) for name in names for action in ("standing", "walking")]

    @functools.cached_property
    def _body_losses_db(self) -> list[float]:
        """What a body adds to free space under each of those laws: the least-squares fit of one constant.

        The tables have bumps of up to 9 dB, which two bodies would count twice. A fit with a free exponent would not do
        either: some tables hardly rise with distance, and the loss between two bodies would then fall with it.
        """
        distances_m = np.array(OFF_BODY_DISTANCES_M, float)
        free_db = free_space(distances_m, center_freq_hz=self.center_freq_hz)
        return [float(np.mean(law.median_db(distances_m) - free_db)) for law in self._off_body_laws]

    def scenario(self, directions: np.ndarray) -> str:
        facing, away, turns, _ = self.pairing
        names = [away if turned_away(directions[end]) > 0.5 else facing for end in np.flatnonzero(turns)]
        return "+".join(map(str, names)) or facing


@functools.lru_cache(maxsize=256)
def _bound(scenario: str, center_freq_hz: float, implant_depth_m: float, action: str) -> BoundLaw:
    with collecting():  # `assumptions` says where a law is stretched
        given = {"center_freq_hz": center_freq_hz, "implant_depth_m": implant_depth_m, "action": action}
        return bind_law(str(_recipe(scenario).law), given)


@dataclass(frozen=True, eq=False)
class Derived:
    """One channel between two nodes, as seen from the first to the second."""

    ends: tuple[int, int]
    law: PairLaw
    shadowing_db: float
    fades: list[list[NictaProcess]]  # for each antenna of the second and of the first, or none
    one_body: bool
    rays_by_direction: list[UwbChannel]

    def ray_weights(self, directions: np.ndarray) -> np.ndarray:
        """(samples, 4). The nearest measured direction counts, but for some 10 degrees either side of each border.
        With one seed, the four have the same rays at other levels, so they blend as amplitudes."""
        seen = directions[np.flatnonzero(self.law.pairing.turns)]
        share = np.clip(0.5 + 2 * (seen[0].real - seen[-1].real), 0, 1)  # of two bodies, the more turned counts
        weights = []
        for end in (seen[0], seen[-1]):
            scores = (end[:, None] * np.exp(1j * np.radians(_DIRECTIONS_DEG))).real
            near = np.clip(1 + 4 * (scores - scores.max(axis=1, keepdims=True)), 0, 1)
            weights.append(near / near.sum(axis=1, keepdims=True))
        return (1 - share[:, None]) * weights[0] + share[:, None] * weights[1]

    def assumptions(self, distances_m: float) -> list[str]:
        pairing, law = self.law.pairing, self.law.bound().law
        recipe = _recipe(pairing.facing)
        found = [pairing.assumed, "" if pairing.away else recipe.source.assumed, law.source.assumed]
        found += [body.SOURCES[name].assumed for name in recipe.fading if name in body.SOURCES]
        found += ["nicta fading, and a blend between facing and turned away"] * bool(pairing.away and self.fades)
        found += ["the rays stand still"] * any(name in uwb.MODELS for name in recipe.fading)
        if law.range_m and not law.range_m[0] <= distances_m <= law.range_m[1]:
            found.append("the law beyond its {:g} to {:g} m".format(*law.range_m))
        return list(filter(None, found))


def derive(
    nodes: tuple[Node, Node], ends: tuple[End, End], action: str, band: Band, seed: int
) -> tuple[Derived, list[Channel]]:
    """Also the stages that its fading takes. `seed` gives what it would give the same scenario built by hand."""
    depth_m = max(node.keys["implant_depth_m"] for node in nodes)
    law = PairLaw(pairing(*ends, band.center_freq_hz or 0), band.center_freq_hz or 0, depth_m)
    bound, (num_tx, num_rx) = law.bound(), (nodes[0].num_tx, nodes[1].num_rx)
    normal = np.array([generator(seed, "shadowing", 0).normal()]) if bound.sigma_db else None
    shadowing_db = 0.0 if normal is None else float(bound.law.shadowing(normal, bound.sigma_db or 0)[0])
    shared = {"sample_rate": band.sample_rate, "seed": seed}

    def rays(model: str) -> UwbChannel:
        return UwbChannel(
            model=model, center_freq_hz=band.center_freq_hz, block_len=None, num_tx=num_tx, num_rx=num_rx, **shared
        )

    fades, stages, by_direction = [], list[Channel](), []
    for name in _recipe(law.pairing.facing).fading:
        if name == "nicta":
            seeds = [[child_seed(seed, rx, tx) if rx or tx else seed for tx in range(num_tx)] for rx in range(num_rx)]
            fades = [[NictaProcess(each) for each in row] for row in seeds]
        elif name == "4g5":
            position = moving_position(str(ends[0].place), str(ends[1].place))
            stages.append(BodyFading(model=name, position=position, action=action, **shared))
        elif name == "hbc":
            stages.append(BodyFading(model=name, center_freq_hz=band.center_freq_hz, **shared))
        elif law.pairing.away:
            by_direction = [rays(f"ban-cm4-{angle}") for angle in _DIRECTIONS_DEG]
        else:
            stages.append(rays(name))
    one_body = ends[0].body == ends[1].body
    return Derived((nodes[0].number, nodes[1].number), law, shadowing_db, fades, one_body, by_direction), stages
