"""Fit a Fritchman model to a long 4g5 trace of each position and action, and write the presets.

Run it with .venv/bin/python.
"""

import json
from pathlib import Path

import numpy as np

import wbanchan as wb
from wbanchan.models import fritchman
from wbanchan.models.body import ACTIONS, POSITIONS

STEP_S, SECONDS = 1e-3, 7200


def fit(position: str, action: str) -> dict:
    channel = wb.BodyFading(sample_rate=1 / STEP_S, model="4g5", position=position, action=action, seed=0)
    gain_db = 20 * np.log10(np.maximum(abs(channel.process(np.ones(round(SECONDS / STEP_S)))), 1e-15), dtype=float)
    model = wb.FritchmanModel.fit(gain_db, STEP_S)
    digits = {"transitions": 5, "mean_dwell_s": 5, "levels_db": 3}
    return {name: getattr(model, name).round(places).tolist() for name, places in digits.items()}


if __name__ == "__main__":
    rows = [f'"{p}/{a}": {json.dumps(fit(p, a), separators=(",", ":"))}' for p in POSITIONS for a in ACTIONS]
    text = f'{{"format": {fritchman.PRESET_FORMAT}, "presets": {{\n' + ",\n".join(rows) + "\n}}\n"
    Path(fritchman.__file__).with_name("fritchman_presets.json").write_text(text)
