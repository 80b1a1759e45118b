"""What each model is called in a menu."""

from .body import ACTIONS, DISTRIBUTIONS, POSITIONS
from .scenarios import SCENARIOS, UWB_SCENARIOS


def plain(names: tuple[str, ...]) -> dict[str, str]:
    """For names that are words already."""
    return {name: name.replace("-", " ").capitalize() for name in names}


def _band(hertz: float) -> str:
    return f"{hertz / 1e9:.1f} GHz".replace("2.5", "2.4") if hertz > 1e9 else f"{hertz / 1e6:.4g} MHz"


POSITION_WORDS, DISTRIBUTION_WORDS = plain(POSITIONS), plain(DISTRIBUTIONS) | {"log-normal": "Log-normal"}
ACTION_WORDS = dict(zip(ACTIONS, ("Standing still", "Walking", "Standing up and sitting down")))

_CONFORMANCE = ("A30", "B100", "C300", "D30", "C60", "A10", "D10")
PROFILE_WORDS = {
    "flat": "Flat: one path",
    **{
        f"itu-{place}-{letter.lower()}": f"ITU {place} {letter}"
        for place in ("office", "pedestrian", "vehicular")
        for letter in "AB"
    },
    "epa": "EPA: extended pedestrian", "epa-tg8": "EPA, as 802.15.8 prints it", "eva": "EVA: extended vehicular",
    "etu": "ETU: extended typical urban",
    "bran-a": "BRAN A: office, NLOS", "bran-b": "BRAN B: large office, NLOS", "bran-c": "BRAN C: open space, NLOS",
    "bran-d": "BRAN D: open space, LOS", "bran-e": "BRAN E: open space, long echoes",
    **{f"tdl-{each.lower()}": f"5G TDL-{each}: {'LOS' if each in 'DE' else 'NLOS'}, any spread" for each in "ABCDE"},
    **{f"tdl{each.lower()}": f"5G TDL{each}: {each[1:]} ns" for each in _CONFORMANCE},
}  # fmt: skip

_PLACES_4A = [f"{place}, {sight}" for place in ("home", "office", "outdoors", "factory") for sight in ("LOS", "NLOS")]
_CLUSTERED = {f"4a-cm{number}": f"CM{number}: {place}" for number, place in enumerate([*_PLACES_4A, "farm"], 1)}
UWB_WORDS = {
    **_CLUSTERED,
    "ban-cm3": "802.15.6 CM3: on the body",
    **{f"ban-cm4-{angle}": f"802.15.6 CM4: off the body, turned {angle} degrees" for angle in (0, 90, 180, 270)},
    **{f"4a-body-{side}": f"802.15.4a body: {side}" for side in ("front", "side", "back")},
    "3a-cm1": "802.15.3a CM1: LOS, to 4 m",
    "3a-cm2": "802.15.3a CM2: NLOS, to 4 m",
    "3a-cm3": "802.15.3a CM3: NLOS, 4 to 10 m",
    "3a-cm4": "802.15.3a CM4: extreme NLOS",
}

BODY_WORDS = {
    "nicta": "Moving body, 0.4 to 2.5 GHz (NICTA)",
    "4g5": "By position and action, 4.5 GHz",
    "rician-900m": "Around the body, Rician, 900 MHz",
    "rician-2g4": "Around the body, Rician, 2.4 GHz",
    "hbc": "Body-coupled, 5 to 50 MHz",
    "trace": "Your measured trace",
}
FADING_WORDS = {"none": "No fading", **PROFILE_WORDS, **{k: f"UWB {v}" for k, v in UWB_WORDS.items()}, **BODY_WORDS}

_BANDS = {
    "400m": "400 MHz", "600m": "600 MHz", "900m": "900 MHz", "2g4": "2.4 GHz", "uwb": "UWB", "uwb-low": "UWB low band",
    "uwb-high": "UWB high band",
}  # fmt: skip
LAW_WORDS = {
    **{
        f"implant-{end}-{depth}": f"{word} implant to {goal}, 402 MHz"
        for end, goal in (("implant", "implant"), ("surface", "skin"), ("external", "outside"))
        for depth, word in (("deep", "Deep"), ("near", "Shallow"))
    },
    "capsule-uwb": "Capsule to skin, UWB",
    **{
        f"onbody-{band}-{way}": f"On the body, {name}, {words}"
        for band, name in _BANDS.items()
        for way, words in (
            ("hospital", "hospital room"), ("anechoic", "anechoic chamber"), ("creeping", "creeping wave"),
            ("measured", "measured by position"),
        )
    },
    **{
        f"offbody-{band}-{way}": f"Off the body, {name}, {words}"
        for band, name in _BANDS.items()
        for way, words in (("los", "LOS"), ("nlos", "NLOS"), ("measured", "by position"), ("height", "by height"))
    },
    **{f"torso-{way}-uwb": f"{way.capitalize()} the torso, UWB" for way in ("around", "along")},
    "nicta-mean": "On the body, any link (NICTA)",
    "4a-body": "Around the body, UWB, by distance",
    **{f"4a-body-{side}": f"Around the body, UWB, anywhere on the {side}" for side in ("front", "side", "back")},
    "onbody-13m5": "Through the body, 13.5 MHz",
    "onbody-13m5-against-air": "Through the body against air, 13.5 MHz",
    **{name: f"UWB {words}" for name, words in _CLUSTERED.items()},
    "p1238": "Indoors (ITU-R P.1238)",
    "indoor-914": "Indoors, 914 MHz, with floors and walls",
    "p1411-los": "Street, LOS (P.1411)",
    "p1411-rooftop-urban": "Over city roofs (P.1411)",
    "p1411-rooftop-suburban": "Over suburban roofs (P.1411)",
    "p1411-canyon-uhf": "Round a corner, 0.8 to 2 GHz (P.1411)",
    "p1411-canyon-shf": "Round a corner, 2 to 16 GHz (P.1411)",
    "p1411-street-level": "Both ends at street level (P.1411)",
    "free-space": "Free space",
    "log-distance": "Your own log-distance law",
    "none": "No loss",
}  # fmt: skip


def _scenario(name: str) -> str:
    recipe, (group, *_, last) = SCENARIOS[name], name.split("-")
    band = "UWB" if name in UWB_SCENARIOS else _band(recipe.center_freq_hz)
    band = "body-coupled" if last == "hbc" else band + {"rician": ", Rician", "moving": ", moving"}.get(last, "")
    origin = {"tg8": "802.15.8", "4a": "802.15.4a"}.get(group, group.upper()) + ("" if recipe.law else ", your own law")
    return f"{recipe.description[0].upper()}{recipe.description[1:]}, {band} ({origin})"


SCENARIO_WORDS = {name: "Your own law and fading" if name == "custom" else _scenario(name) for name in SCENARIOS}
