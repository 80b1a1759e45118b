"""Every named model as rows of text, for `wbanchan list` and the manual."""

import inspect
from itertools import groupby

from . import body, fritchman, scenarios, tdl, uwb
from .dynamic import DYNAMIC_CASES, describe_case
from .impairments import MASK_WORDS, PHASE_NOISE_MASKS
from .loss import LAWS, Law

Rows = list[tuple[str, ...]]


def _range(law: Law | None) -> str:
    if law is None or not law.needs_distance:
        return "-"
    return "{:g} to {:g} m".format(*law.range_m).replace(" to inf m", " m and up") if law.range_m else "not stated"


def _tdl_rows() -> Rows:
    rows: Rows = [("Profile", "Paths", "Rms spread", "Doppler", "Source", "Provenance")]
    for name, profile in tdl.PROFILES.items():
        spread = "delay_spread_s" if name in tdl.SCALABLE else f"{profile.rms_delay_spread_s * 1e9:.1f} ns"
        doppler = profile.doppler_spectrum + (", direct ray" if profile.k_factors[0] else "")
        rows.append(
            (name, str(len(profile.delays_s)), spread, doppler, profile.source.citation, profile.source.provenance)
        )
    return rows


def _law_rows() -> Rows:
    rows: Rows = [("Law", "Range", "Shadowing", "Keywords", "Source", "Provenance")]
    for name, law in LAWS.items():
        sigma = (
            "by table" if callable(law.sigma_db) else "none given" if law.sigma_db is None else f"{law.sigma_db:.3g} dB"
        )
        keywords = [
            key if value in (inspect.Parameter.empty, None) else f"{key}={value}" for key, value in law.defaults.items()
        ]
        rows.append((name, _range(law), sigma, ", ".join(keywords) or "-", law.source.citation, law.source.provenance))
    return rows


def _measured_rows() -> Rows:
    rows: Rows = [("Law", "Actions", "Positions")]
    for name, law in LAWS.items():
        positions: dict[str, dict[str, None]] = {}
        for position, action, *_ in law.entries:
            positions.setdefault(action, {})[position] = None
        for shared, actions in groupby(positions, lambda action: ", ".join(positions[action])):  # noqa: B023
            rows.append((name, ", ".join(actions), shared))
    return rows


def _scenario_rows() -> Rows:
    rows: Rows = [("Scenario", "Link", "Centre", "Loss", "Fading", "Range", "Source", "Assumed")]
    for name, recipe in scenarios.SCENARIOS.items():
        law = LAWS.get(recipe.law or "")
        models = [{**tdl.PROFILES, **uwb.MODELS}.get(fading) for fading in recipe.fading]
        sources = [model.source if model else body.SOURCES[fading] for model, fading in zip(models, recipe.fading)]  # type: ignore[attr-defined]
        assumed = [
            source.assumed for source in (recipe.source, *([law.source] if law else []), *sources) if source.assumed
        ]
        loss = (recipe.law or "yours") + (f" + {recipe.antenna_loss_db:g} dB" if recipe.antenna_loss_db else "")
        centre, fading = f"{recipe.center_freq_hz / 1e6:g} MHz", " + ".join(recipe.fading) or "-"
        rows.append(
            (
                name,
                recipe.description,
                centre,
                loss,
                fading,
                _range(law),
                recipe.source.citation,
                "; ".join(assumed) or "-",
            )
        )
    return rows


def catalogue() -> dict[str, Rows]:
    """By the kind of stage. The first row of each is its header."""
    header, preset = ("Model", "Source", "Provenance"), fritchman.PRESET_SOURCE
    return {
        "tdl": _tdl_rows(),
        "uwb": [
            header,
            *((name, model.source.citation, model.source.provenance) for name, model in uwb.MODELS.items()),
        ],
        "body": [header, *((name, source.citation, source.provenance) for name, source in body.SOURCES.items())],
        "fritchman": [
            ("Position", "Actions", "Distance from the navel", "Source", "Provenance"),
            *(
                (name, ", ".join(body.ACTIONS), f"{metres:g} m", preset.citation, preset.provenance)
                for name, metres in body.POSITION_DISTANCES_M.items()
            ),
        ],
        "path-loss": _law_rows(),
        "path-loss positions": _measured_rows(),
        "scenario": _scenario_rows(),
        "paths": [
            ("Case", "What moves", "Source", "Provenance"),
            *(
                (name, describe_case(case), case.source.citation, case.source.provenance)
                for name, case in DYNAMIC_CASES.items()
            ),
        ],
        "oscillator": [
            ("Phase noise", "For", "Source", "Provenance"),
            *(
                (name, MASK_WORDS[name], mask.source.citation, mask.source.provenance)
                for name, mask in PHASE_NOISE_MASKS.items()
            ),
        ],
    }
