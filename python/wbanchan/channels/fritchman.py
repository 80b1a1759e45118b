"""Bursts of good and bad on a body link."""

import math
from typing import Any

import numpy as np

from ..dsp.track import Event
from ..models.body import ACTIONS, POSITIONS
from ..models.fritchman import FritchmanModel
from ..models.words import ACTION_WORDS, POSITION_WORDS
from ..settings import DECIBELS, Array, Choice, refusal, setting
from ..tracks.fritchman import STATE_TAG, FritchmanTrack
from .body import BodyGain

_PRESET, _CUSTOM = {"model": ("preset",)}, {"model": ("custom",)}


class FritchmanChannel(BodyGain):
    """A flat gain that follows the five-state Fritchman model: above the threshold in S1 to S3, below it in S4 and S5.

    Every change of state is tagged `fritchman_state`, with the state's number. The presets are derived from 4g5.
    """

    KIND = "fritchman"

    # fmt: off
    model: str | FritchmanModel = setting(
        "preset", Choice(("preset", "custom"), (FritchmanModel,)), "Model", "A preset, or your own numbers.", live=True,
        words={"preset": "By position and action", "custom": "Your own numbers"}, headline=True)
    position: str = setting(
        "right-wrist", Choice(POSITIONS), "Position", "Of the receiver.",
        live=True, when=_PRESET, words=POSITION_WORDS, headline=True)
    action: str = setting(
        "walking", Choice(ACTIONS), "Action", "What the wearer does.",
        live=True, when=_PRESET, words=ACTION_WORDS, headline=True)
    transitions: np.ndarray | None = setting(
        None, Array("a 5 by 5 matrix", (2,)), "Transitions",
        "The chance that a run in state i is followed by one in j.",
        live=True, when=_CUSTOM)
    mean_dwell_s: np.ndarray | None = setting(
        None, Array(), "Mean dwell times (s)", "For S1 to S5; 0 for a state that is never used.", live=True,
        when=_CUSTOM)
    threshold_db: float = setting(-10.0, DECIBELS, "Threshold (dB)", "Between good and bad.", live=True, when=_CUSTOM)
    # fmt: on

    @property
    def state(self) -> int:
        """1 to 5, at the next sample."""
        return self._states.state_at(self._index)

    def _checked(self, given: dict[str, Any]) -> dict[str, Any]:
        return super()._checked(given if given.get("transitions") is None else {"model": "custom", **given})

    def _configure(self, previous: "FritchmanChannel | None") -> None:
        if self.sample_rate < 100:
            raise refusal("sample_rate", self.sample_rate, "100 or more, to resolve runs of under 20 ms")
        if isinstance(self.model, FritchmanModel):
            self.chain = self.model
        elif self.model == "preset":
            self.chain = FritchmanModel.preset(self.position, self.action)
        elif self.transitions is None or self.mean_dwell_s is None:
            raise ValueError("model='custom' needs transitions and mean_dwell_s")
        else:
            self.chain = FritchmanModel(self.transitions, self.mean_dwell_s, self.threshold_db)
        self.mean_gain_db = 10 * math.log10(self.chain.mean_power)
        self._states = FritchmanTrack(self.chain, self.sample_rate, self.seed)
        self._follow(self._states, previous, ease_s=0.005, eventful=True)

    def _present_state(self) -> list[Event]:
        return [Event(self._index, STATE_TAG, self.state)]
