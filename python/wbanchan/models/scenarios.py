"""What each IEEE scenario is made of."""

from dataclasses import dataclass

from .source import TG4A, TG6, TG6MA, TG8, Source

_UWB_HZ = 6489.6e6  # HRP channel 5
_ANTENNA_LOSS_4A_DB = 3.0


@dataclass(frozen=True)
class Recipe:
    """`law` is None where the source says TBD. `fading` holds TDL profiles, UWB models and body models, by name."""

    description: str
    center_freq_hz: float
    law: str | None
    fading: tuple[str, ...]
    source: Source
    antenna_loss_db: float = 0.0
    law_at_a_distance: str | None = None  # for a law that draws its own distance, with each realisation


def _from_4a(description: str, number: int, citation: str = TG6MA) -> Recipe:
    model = f"4a-cm{number}"
    return Recipe(description, _UWB_HZ, model, (model,), Source(citation), _ANTENNA_LOSS_4A_DB)


def _open(description: str, center_freq_hz: float = _UWB_HZ) -> Recipe:
    return Recipe(description, center_freq_hz, None, (), Source(f"{TG6MA}, which leaves it TBD"))


def _implants() -> dict[str, Recipe]:
    recipes = {}
    for number, end in enumerate(("implant", "surface", "external"), 1):
        for suffix, depth in (("", "deep"), ("-near", "near")):
            description = f"{'deep' if depth == 'deep' else 'shallow'} implant to {end}"
            recipes[f"s{number}-402m{suffix}"] = Recipe(description, 403.5e6, f"implant-{end}-{depth}", (), Source(TG6))
    return recipes | {
        "s1-uwb": _open("implant to implant"),
        "s2.1-uwb": Recipe("capsule to surface", _UWB_HZ, "capsule-uwb", (), Source(TG6MA)),
        "s2.2-uwb": _open("brain implant to surface"),
        "s3-uwb": _open("implant to external"),
    }


def _on_body(number: int, description: str) -> dict[str, Recipe]:
    """The source gives one model for line of sight and without."""
    room = Source(TG6, assumed="the hospital room")
    bands = {
        "13m5": (13.56e6, "onbody-13m5", (), Source(TG6, assumed="no loss at 7.6 cm, unless loss_at_ref_db is given")),
        "hbc": (21e6, "none", ("hbc",), Source(TG6, assumed="its noise variance holds at any sample rate")),
        "400m": (425e6, "onbody-400m-hospital", ("nicta",), room),
        "600m": (611e6, "onbody-600m-hospital", ("nicta",), room),
        "900m": (953e6, "onbody-900m-hospital", ("nicta",), room),
        "900m-rician": (915e6, "onbody-900m-creeping", ("rician-900m",), Source(TG6)),
        "2g4": (2.45e9, "onbody-2g4-hospital", ("nicta",), room),
        "2g4-rician": (2.45e9, "onbody-2g4-creeping", ("rician-2g4",), Source(TG6)),
        "uwb": (_UWB_HZ, "onbody-uwb-hospital", ("ban-cm3",), room),
        "uwb-moving": (4.5e9, "onbody-uwb-hospital", ("ban-cm3", "4g5"), room),
    }
    return {f"s{number}-{band}": Recipe(description, *parts) for band, parts in bands.items()}


def _off_body(number: int, sight: str, direction_deg: int) -> dict[str, Recipe]:
    description, on_body_fading = f"body to external, {sight.upper()}", Source(TG6, assumed="nicta fading")
    turned = Source(TG6, assumed=f"the body turned by {direction_deg} degrees")
    return {
        f"s{number}-900m": Recipe(description, 820e6, f"offbody-900m-{sight}", ("nicta",), on_body_fading),
        f"s{number}-2g4": Recipe(description, 2.36e9, f"offbody-2g4-{sight}", ("nicta",), on_body_fading),
        f"s{number}-uwb": Recipe(description, _UWB_HZ, "free-space", (f"ban-cm4-{direction_deg}",), turned),
    }


def _around_the_body(side: str) -> Recipe:
    model, source = f"4a-body-{side}", Source(f"{TG4A}, section V.C", assumed="4 GHz, the middle of its 2 to 6 GHz")
    return Recipe(f"around the body, {side}", 4e9, model, (model,), source, law_at_a_distance="4a-body")


def _vehicles() -> dict[str, Recipe]:
    left_open = {
        "s8-cabin-engine": "cabin to engine bay",
        "s9": "in-vehicle to on-vehicle",
        "s11": "on-vehicle, LOS",
        "s12": "on-vehicle, NLOS",
    }
    return {
        "s8-engine-los": _from_4a("engine bay, LOS", 7),
        "s8-engine-nlos": _from_4a("engine bay, NLOS", 8),
        "s8-cabin-los": _from_4a("cabin, LOS", 1),
        "s8-cabin-nlos": _from_4a("cabin, NLOS", 2),
        "s8-bus-los": _from_4a("bus, LOS", 1),
        "s8-bus-nlos": _from_4a("bus, NLOS", 2),
        "s8-bus-body": Recipe("bus, to a passenger", _UWB_HZ, "free-space", ("ban-cm4-0",), Source(TG6MA)),
        "s10-los": _from_4a("in-vehicle to external, LOS", 5),
        "s10-nlos": _from_4a("in-vehicle to external, NLOS", 6),
        "s10-farm": _from_4a("in-vehicle to external, open land", 9),
        "s13-uwb": _from_4a("vehicle to vehicle, LOS", 5),
        "s13-farm": _from_4a("vehicle to vehicle, open land", 9),
        "s14-uwb": _from_4a("vehicle to vehicle, NLOS", 6),
        **{f"{name}-uwb": _open(description) for name, description in left_open.items()},
        **{f"s{number}-2g4": _open("vehicle link at 2.4 GHz", 2.45e9) for number in range(8, 15)},
    }


def _peer_aware() -> dict[str, Recipe]:
    """802.15.8 lists laws and profiles apart, so the pairing is ours."""
    centers_hz, paired = (
        {"900m": 915e6, "2g4": 2.45e9, "5g": 5.2e9},
        Source(TG8, assumed="the pairing of law and profile"),
    )
    rows = [
        ("outdoor-los", "street, LOS", "p1411-los", "900m 2g4", "itu-pedestrian-a"),
        ("outdoor-los", "street, LOS", "p1411-los", "5g", "bran-d"),
        ("outdoor-urban", "over city roofs", "p1411-rooftop-urban", "900m 2g4", "etu"),
        ("outdoor-suburban", "over suburban roofs", "p1411-rooftop-suburban", "900m 2g4", "eva"),
        ("outdoor-suburban", "over suburban roofs", "p1411-rooftop-suburban", "5g", "bran-e"),
        ("outdoor-corner", "round a corner", "p1411-canyon-uhf", "900m", "epa-tg8"),
        ("outdoor-corner", "round a corner", "p1411-canyon-shf", "2g4", "epa-tg8"),
        ("outdoor-corner", "round a corner", "p1411-canyon-shf", "5g", "bran-c"),
        ("outdoor-street", "both ends at street level", "p1411-street-level", "900m 2g4", "itu-pedestrian-a"),
        ("indoor", "indoors", "indoor-914", "900m", "itu-office-a"),
        ("indoor", "office", "p1238", "2g4", "itu-office-a"),
        ("indoor", "office", "p1238", "5g", "bran-a"),
    ]
    places = [f"{place}-{sight}" for place in ("residential", "office", "outdoor") for sight in ("los", "nlos")]
    return {
        f"tg8-{name}-{band}": Recipe(description, centers_hz[band], law, (profile,), paired)
        for name, description, law, bands, profile in rows
        for band in bands.split()
    } | {
        f"tg8-{place}-uwb": _from_4a("{}, {}".format(place.split("-")[0], place.split("-")[1].upper()), n, TG8)
        for n, place in enumerate(places, 1)
    }


SCENARIOS = {
    **_implants(),
    **_on_body(4, "on the body, LOS"),
    **_on_body(5, "on the body, NLOS"),
    **_off_body(6, "los", 0),
    **_off_body(7, "nlos", 180),
    **{f"4a-body-{side}": _around_the_body(side) for side in ("front", "side", "back")},
    **_vehicles(),
    **_peer_aware(),
    "custom": Recipe("your own law and fading", 2.45e9, None, (), Source()),
}
UWB_SCENARIOS = {name for name, each in SCENARIOS.items() if each.center_freq_hz in (_UWB_HZ, 4.5e9, 4e9)}
