"""Places on a body, and which scenario of IEEE 802.15.6 and 802.15.6ma joins two kinds of place."""

from typing import NamedTuple

from .scenarios import SCENARIOS

# Metres forward, left and up from between the feet. 802.15.6ma gives the distances from the navel; the directions,
# and the hip and the back, are assumed.
_MIDDLE = {"navel": (0.1, 0, 1.0), "chest": (0.1, 0, 1.23), "back": (-0.1, 0, 1.23), "head": (0, 0, 1.703)}
_LEFT = {
    "ear": (0, 0.08, 1.637), "shoulder": (0.04, 0.14, 1.27), "upper-arm": (0, 0.22, 1.267), "rib": (0.08, 0.11, 1.145),
    "waist": (0.06, 0.134, 1.0), "hip": (0.03, 0.17, 0.92), "wrist": (0, 0.4, 0.75), "thigh": (0.08, 0.1, 0.676),
    "ankle": (0, 0.1, 0.134),
}  # fmt: skip
PLACES: dict[str, tuple[float, float, float]] = _MIDDLE | {
    f"{side}-{name}": (forward, sign * left, up)
    for name, (forward, left, up) in _LEFT.items()
    for side, sign in (("left", 1), ("right", -1))
}
PLACES["shoulder"] = PLACES["right-shoulder"]  # as the 4.5 GHz tables call it
VEHICLE_PLACES = ("cabin", "engine", "outside")

_BANDS_HZ = {
    "13m5": (13.55e6, 13.571e6), "hbc": (5e6, 50e6), "400m": (400e6, 450e6), "600m": (600e6, 620e6),
    "900m": (780e6, 960e6), "2g4": (2.36e9, 2.5e9), "uwb": (3.1e9, 10.6e9),
}  # fmt: skip
FREE_SPACE = "free-space"


class End(NamedTuple):
    """One end of a link."""

    body: str | None = None
    vehicle: str | None = None  # its own, or the one that its body rides in
    place: str | None = None
    implant: str | None = None  # deep or near


class Pairing(NamedTuple):
    """`facing` holds while the bodies at the ends that `turn` face the other end, and `away` when they have turned."""

    facing: str
    away: str | None = None
    turns: tuple[bool, bool] = (False, False)
    assumed: str = ""


def pairing(first: End, second: End, center_freq_hz: float) -> Pairing:
    band = next((name for name, (low, high) in _BANDS_HZ.items() if low <= center_freq_hz <= high), "")
    found = _pairing(first, second, band)
    if found.facing != FREE_SPACE and not getattr(SCENARIOS.get(found.facing), "law", None):
        number = found.facing.partition("-")[0].upper()
        cause = "TBD in its source" if found.facing in SCENARIOS else "in no source"
        raise ValueError(
            f"{number} at {center_freq_hz / 1e6:g} MHz is {cause}; give this pair a law, such as "
            "path-loss:log-distance, in links or as the default_link"
        )
    return found


def _pairing(first: End, second: End, band: str) -> Pairing:
    ends, one_body = (first, second), first.body is not None and first.body == second.body
    if implants := [end for end in ends if end.implant]:
        number = 3 if not one_body else 3 - len(implants)
        if band == "uwb" and number == 2:
            return Pairing("s2.2-uwb" if implants[0].place == "head" else "s2.1-uwb")
        near = "-near" * (band == "400m" and all(end.implant == "near" for end in implants))
        others = "a node on another body counts as external" * (not one_body and all(end.body for end in ends))
        if len(implants) == 2 and not one_body:
            raise ValueError("no source joins implants in two bodies; give this pair a law in links")
        return Pairing(f"s{number}-{band.replace('400m', '402m')}{near}", assumed=others)
    if one_body:
        hidden = (first.place == "back") != (second.place == "back")
        return Pairing(f"s{4 + hidden}-{band}" + "-moving" * (band == "uwb"))
    if first.vehicle != second.vehicle or (first.vehicle and not any(end.body for end in ends)) or _outside(ends):
        return _by_vehicle(first, second, band)
    if first.body or second.body:
        both = "body to body: each body adds its mean off-body loss to free space" * bool(first.body and second.body)
        return Pairing(f"s6-{band}", f"s7-{band}", (bool(first.body), bool(second.body)), both)
    return Pairing(FREE_SPACE, assumed="free space, as no scenario joins two external nodes")


def _outside(ends: tuple[End, End]) -> bool:
    return any(end.vehicle and end.place == "outside" for end in ends)


def _by_vehicle(first: End, second: End, band: str) -> Pairing:
    places = sorted(
        "external" if not end.vehicle else "cabin" if end.body else end.place or "cabin" for end in (first, second)
    )
    uwb, sight = band == "uwb", "line of sight" + ", and no body in the way" * bool(first.body or second.body)
    if first.vehicle == second.vehicle:
        if "outside" in places:
            return Pairing(f"s{11 if places[0] == 'outside' else 9}-{band}")
        inside = "cabin-engine-uwb" if places[0] != places[1] else f"{places[0]}-los"
        return Pairing(f"s8-{inside if uwb else band}", assumed=sight)
    if {"cabin", "engine"} & {*places}:
        return Pairing(f"s10-{'los' if uwb else band}", assumed=sight)
    return Pairing(f"s13-{band}", assumed=sight + ", and an external node as a vehicle" * ("external" in places))


def moving_position(first: str, second: str) -> str:
    """The 4.5 GHz tables are for links from the navel. This is the one for the end that is farther from there."""
    navel = PLACES["navel"]
    far = max(first, second, key=lambda name: sum((a - b) ** 2 for a, b in zip(PLACES[name], navel)))
    part = far.removeprefix("left-").removeprefix("right-")
    nearest = {"waist": "left-waist", "hip": "left-waist", "navel": "left-waist", "back": "chest"}
    return nearest.get(part, part if part in ("chest", "head", "shoulder") else f"right-{part}")
