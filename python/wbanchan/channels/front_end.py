"""A radio's mixer, amplifier and converter."""

from typing import Any

import numpy as np

from ..dsp.track import Event
from ..models.impairments import SALEH, iq_matrix, rapp_gain, saleh_gain
from ..seeds import SEED
from ..settings import Array, Choice, Number, refusal, setting
from .base import Channel, side_setting

_PIECE = 2**13  # samples at a time, so that the steps' results stay in the cache
_RAMP = 256  # samples in which a live change fades over
_COMPLEX = Array("a complex number", (0,), complex)
_AMPLIFIERS = {"off": "None", "rapp": "Rapp: solid state", "saleh": "Saleh: travelling-wave tube"}


class FrontEnd(Channel):
    """IQ imbalance, DC, an amplifier that compresses, and a converter's bits and clipping. Each is off by default.

    A transmitter applies IQ imbalance, DC and the amplifier in that order, and a receiver the amplifier first. The
    converter comes last. The impulse response is the gain that a weak signal meets, without its image.
    """

    KIND = "front-end"

    # fmt: off
    side: str = side_setting("It sets the order of the parts, and the form of the IQ imbalance.")
    iq_gain_db: float = setting(0.0, Number(-60, 60), "IQ gain (dB)", "Of I against Q.", live=True, headline=True)
    iq_phase_deg: float = setting(
        0.0, Number(-90, 90), "IQ phase (deg)", "The error of I's axis.", live=True, headline=True)
    dc_offset: np.ndarray | None = setting(
        None, _COMPLEX, "DC offset", "Added to each sample, as 0.01+0.02j.", live=True)
    amplifier: str = setting(
        "off", Choice(tuple(_AMPLIFIERS)), "Amplifier", "Rapp has a gain of 1 for weak signals, and Saleh of 2.16.",
        live=True, optional=True, words=_AMPLIFIERS, headline=True)
    saturation_dbfs: float = setting(
        8.0, Number(-150, 150), "Saturation (dBFS)",
        "The input level that the law counts from. The default is 8 dB of back-off for unit power.", live=True,
        when={"amplifier": ("rapp", "saleh")})
    smoothness: float = setting(
        3.0, Number(0.1, 1000), "Rapp's p", "A larger one is a sharper knee.", live=True, when={"amplifier": ("rapp",)})
    saleh_coefficients: np.ndarray | None = setting(
        None, Array("four numbers"), "Saleh's coefficients",
        f"Alpha and beta of gain, then of phase. By default {', '.join(map(str, SALEH))}.", live=True, rare=True,
        when={"amplifier": ("saleh",)})
    second_order: np.ndarray | None = setting(
        None, _COMPLEX, "Second-order term", "b in x + b (x^2 + |x|^2), before the amplifier.", live=True, rare=True)
    third_order: np.ndarray | None = setting(
        None, _COMPLEX, "Third-order term", "b in x + b x |x|^2, before the amplifier.", live=True, rare=True)
    adc_bits: int | None = setting(
        None, Number(1, 24, whole=True), "Converter bits", "For each of I and Q, which clip at full_scale.", live=True,
        headline=True)
    full_scale: float | None = setting(
        None, Number(1e-15, 1e15), "Full scale", "Where I and Q clip: by default 1 with adc_bits, or else nowhere.",
        live=True)
    seed: int = setting(
        0, SEED, "Seed", "Nothing here is random; it is taken so that every stage has one.", rare=True, optional=True)
    # fmt: on

    _before: "FrontEnd | None" = None

    @property
    def mean_gain_db(self) -> float:  # type: ignore[override]
        return 20 * float(np.log10(abs(self._weak_gain)))

    def _checked(self, given: dict[str, Any]) -> dict[str, Any]:
        values = super()._checked(given)
        if values.get("seed", 0) is None:  # there is no need to draw one
            values["seed"] = 0
        return values | ({"amplifier": "off"} if values.get("amplifier", "") is None else {})

    def _configure(self, previous: "FrontEnd | None") -> None:
        self._saleh = np.array(SALEH) if self.saleh_coefficients is None else self.saleh_coefficients
        if len(self._saleh) != 4 or self._saleh[0] <= 0 or min(self._saleh[[1, 3]]) < 0:
            raise refusal(
                "saleh_coefficients", self._saleh.tolist(), "four numbers: a gain above 0, and betas of 0 or more"
            )
        (ii, iq), (qi, qq) = iq_matrix(self.iq_gain_db, self.iq_phase_deg, self.side).tolist()
        self._wanted, self._image = complex(ii + qq, qi - iq) / 2, complex(ii - qq, qi + iq) / 2
        self._weak_gain = self._wanted * (self._saleh[0] if self.amplifier == "saleh" else 1)
        if previous is not None and self._index:
            self._before, self._ramp_from = previous._copy(), self._index
            self._before._before = None

    def _mixed(self, x: np.ndarray) -> np.ndarray:
        y = self._wanted * x + self._image * x.conj() if self._image else x
        return y if self.dc_offset is None else y + self.dc_offset.item()

    def _amplified(self, x: np.ndarray) -> np.ndarray:
        if self.second_order is not None:
            x = x + self.second_order.item() * 2 * x.real * x
        if self.third_order is not None:
            x = x + self.third_order.item() * abs(x) ** 2 * x
        if self.amplifier == "off":
            return x
        drive = (x.real**2 + x.imag**2) * 10 ** (-self.saturation_dbfs / 10)
        return x * (rapp_gain(drive, self.smoothness) if self.amplifier == "rapp" else saleh_gain(drive, self._saleh))

    def _converted(self, x: np.ndarray) -> np.ndarray:
        """Two's complement: the highest level is one step below full scale."""
        if self.adc_bits is None and self.full_scale is None:
            return x
        parts, full_scale = np.ascontiguousarray(x, np.complex64).view(np.float32), self.full_scale or 1.0
        if self.adc_bits is None:
            return parts.clip(-full_scale, full_scale).view(np.complex64)
        levels = 2 ** (self.adc_bits - 1)
        steps = np.rint(parts * (levels / full_scale)).clip(-levels, levels - 1)
        # Before NumPy 2, a large bound makes the result of `clip` double precision.
        return (steps * (full_scale / levels)).astype(np.float32, copy=False).view(np.complex64)

    def _analogue(self, x: np.ndarray) -> np.ndarray:
        return self._amplified(self._mixed(x)) if self.side == "tx" else self._mixed(self._amplified(x))

    def _old_shares(self, samples: Any) -> Any:
        return np.clip(1 - (samples - self._ramp_from) / _RAMP, 0, 1) * (samples >= self._ramp_from)

    def _process(self, x: np.ndarray, out: np.ndarray) -> list[Event]:
        with np.errstate(invalid="ignore", over="ignore"):
            for start in range(0, x.shape[1], _PIECE):
                piece, n = x[:, start : start + _PIECE], self._index + start
                y = self._analogue(piece)
                if self._before and n < self._ramp_from + _RAMP:
                    y = y + self._old_shares(np.arange(n, n + piece.shape[1])) * (self._before._analogue(piece) - y)
                out[:, start : start + _PIECE] = self._converted(y)
        return []

    def _response(self, n: int) -> np.ndarray:
        change = self._old_shares(n) * (self._before._weak_gain - self._weak_gain) if self._before else 0
        return np.full((1, 1, 1), self._weak_gain + change, np.complex64)
