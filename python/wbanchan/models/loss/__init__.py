"""Path-loss laws by name."""

import inspect
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...doubts import warn, warn_outside
from ...settings import (
    CARRIER,
    DECIBELS,
    NOT_NEGATIVE,
    POSITIVE,
    Array,
    Choice,
    Flag,
    Number,
    Setting,
    Text,
    check_all,
    refusal,
)
from ..source import Source
from . import body, indoor, measured, p1411
from .law import Law, free_space, log_distance

LAWS = {
    **body.LAWS,
    **measured.LAWS,
    **indoor.LAWS,
    **p1411.LAWS,
    "free-space": Law(free_space, None, Source("Friis, Proc. IRE 34(5), 1946")),
    "log-distance": Law(log_distance, None, Source()),
    "none": Law(lambda distance_m: 0.0, None, Source("no loss"), needs_distance=False),
}

_COUNT = Number(0, 100, whole=True)
_PARAMETERS: dict[str, tuple[Any, str, str]] = {
    "center_freq_hz": (CARRIER, "Centre frequency (Hz)", "Of the signal."),
    "loss_at_ref_db": (DECIBELS, "Loss at reference (dB)", "At the reference distance."),
    "exponent": (Number(0, 20), "Exponent", "The loss rises by 10 times this per decade."),
    "ref_distance_m": (POSITIVE, "Reference distance (m)", "Where loss_at_ref_db holds."),
    "position": (Text(), "Position", "A link of the measured table."),
    "action": (Text(), "Action", "A posture or movement of the measured table."),
    "room": (Choice(("anechoic", "office")), "Room", "Where the link was measured."),
    "antenna_gap_m": (NOT_NEGATIVE, "Antenna gap (m)", "From the skin: 0, 0.005, or around the torso 0.01."),
    "implant_depth_m": (Number(0.05, 0.5), "Implant depth (m)", "Below the skin."),
    "base_height_m": (POSITIVE, "Base height (m)", "hb."),
    "mobile_height_m": (POSITIVE, "Mobile height (m)", "hm."),
    "roof_height_m": (POSITIVE, "Roof height (m)", "hr."),
    "built_length_m": (POSITIVE, "Built-up length (m)", "l: how much of the path buildings cover."),
    "building_spacing_m": (POSITIVE, "Building separation (m)", "b."),
    "street_width_m": (POSITIVE, "Street width (m)", "w, or w1 at the base."),
    "side_street_width_m": (POSITIVE, "Side street width (m)", "w2, at the mobile."),
    "street_angle_deg": (Number(0, 90), "Street angle (deg)", "phi, against the direct path."),
    "corner_distance_m": (POSITIVE, "Base to corner (m)", "x1. distance_m is then x2, from the corner on."),
    "corner_angle_deg": (Number(34.4, 180), "Corner angle (deg)", "alpha."),
    "metropolitan": (Flag(), "Metropolitan centre", "Otherwise a medium city or a suburban centre."),
    "clutter": (Choice(("suburban", "urban", "dense-urban", "residential")), "Clutter", "The kind of district."),
    "location_percent": (Number(1, 99), "Locations (%)", "The loss is not exceeded at this share of places."),
    "building": (Text(), "Building", "A building of the law's table, such as office."),
    "floors": (_COUNT, "Floors", "Between the two ends."),
    "floor_loss_db": (NOT_NEGATIVE, "Floor loss (dB)", "Through all floors, in place of the table's."),
    "soft_partitions": (_COUNT, "Soft partitions", "1.4 dB each."),
    "concrete_walls": (_COUNT, "Concrete walls", "2.4 dB each."),
}


def _keyword(name: str, check: Any, label: str, help: str) -> Setting:
    users = [model for model, law in LAWS.items() if name in law.defaults or (name == "center_freq_hz" and law.band_hz)]
    words = {each: each.replace("-", " ").capitalize() for each in getattr(check, "names", ())}
    return Setting(None, check, label, help, live=True, when={"model": users}, words=words, name=name)


LAW_SETTINGS = {name: _keyword(name, *row) for name, row in _PARAMETERS.items()}  # None is the law's own default
_DISTANCES = Array("metres above 0", tuple(range(32)))


@dataclass(frozen=True)
class BoundLaw:
    """A law with all its keywords."""

    name: str
    law: Law
    keywords: dict[str, Any]

    def median_db(self, distance_m: Any) -> Any:
        loss_db = self.law.median(distance_m, **self.keywords)
        return loss_db if isinstance(loss_db, np.ndarray) and loss_db.ndim else loss_db + np.zeros(np.shape(distance_m))

    @property
    def sigma_db(self) -> float | None:
        return self.law.sigma_db(**self.keywords) if callable(self.law.sigma_db) else self.law.sigma_db

    def check_distances(self, distance_m: Any) -> np.ndarray:
        if distance_m is None and self.law.needs_distance:
            raise ValueError(f"{self.name} needs distance_m")
        distances_m = _DISTANCES("distance_m", 1.0 if distance_m is None else distance_m)
        if (nearest_m := float(distances_m.min())) <= 0:
            raise refusal("distance_m", distance_m, "above 0")
        warn_outside("distance_m", distances_m, self.law.range_m, self.name)
        if self.law.needs_distance and (loss_db := float(self.law.median(np.float64(nearest_m), **self.keywords))) < 0:
            warn(
                f"{self.name} gives a gain of {-loss_db:.3g} dB at {nearest_m:g} m, not a loss; "
                "that is too near for it, or a setting is in the wrong unit"
            )
        return distances_m


def bind_law(model: str, given: dict[str, Any]) -> BoundLaw:
    """`given` holds checked values, and may hold other settings too."""
    law = LAWS[model]
    keywords = {name: default if given.get(name) is None else given[name] for name, default in law.defaults.items()}
    keywords = {name: value.lower() if isinstance(value, str) else value for name, value in keywords.items()}
    missing = [name for name, value in keywords.items() if value is inspect.Parameter.empty]
    if missing:
        raise ValueError(f"{model} needs {' and '.join(missing)}")
    if given.get("center_freq_hz"):
        warn_outside("center_freq_hz", given["center_freq_hz"], law.band_hz, model)
    bound = BoundLaw(model, law, keywords)
    bound.median_db(np.ones(1))  # the law checks how its keywords fit together
    return bound


def path_loss_db(model: str, distance_m: Any = None, **parameters: Any) -> Any:
    """The median loss, without shadowing, at one distance or an array of them."""
    model = Choice(LAWS)("model", model)
    given = check_all("path_loss_db", LAW_SETTINGS, parameters)
    for name in given:
        if model not in LAW_SETTINGS[name].when["model"]:
            warn(f"{name} has no effect with model={model!r}", name)
    bound = bind_law(model, given)
    loss_db = bound.median_db(bound.check_distances(distance_m))
    return loss_db if np.ndim(loss_db) else float(loss_db)
