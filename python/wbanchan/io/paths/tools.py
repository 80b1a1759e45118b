"""The arrays of Sionna RT, DeepMIMO and QuaDRiGa."""

import re
from pathlib import Path

import numpy as np

from ...doubts import warn
from ..arrays import ARRAY_SUFFIXES
from .snapshots import Options, Snapshots

Arrays = dict[str, np.ndarray]

_DEEPMIMO_FILE = re.compile(r"(power|phase|delay|doppler)(_t\d+_tx\d+_r\d+)")


def one_number(arrays: Arrays, *names: str) -> float | None:
    for name in (name for name in names if name in arrays):
        if arrays[name].size != 1 or arrays[name].dtype.kind not in "iuf" or not 0 < arrays[name].item() < np.inf:
            raise ValueError(f"{name} must be one number above 0")
        return float(arrays[name].item())
    return None


def _times_s(arrays: Arrays) -> np.ndarray | None:
    return _real(arrays, "times_s").ravel() if "times_s" in arrays else None


def _real(arrays: Arrays, name: str) -> np.ndarray:
    if arrays[name].dtype.kind not in "biuf" or not arrays[name].size:
        raise ValueError(f"{name} must hold real numbers" if arrays[name].size else f"{name} is empty")
    return arrays[name].astype(float)


def _disagree(arrays: Arrays, names: tuple[str, ...], wanted: str) -> ValueError:
    shapes = ", ".join(f"{name} is {arrays[name].shape}" for name in names if name in arrays)
    return ValueError(f"the shapes disagree: {shapes}; {wanted}")


def _sionna(arrays: Arrays, options: Options) -> Snapshots:
    """`Paths`, or several of them stacked along a first axis, or the result of `cir()`."""
    a = arrays["a"] if "a" in arrays else _real(arrays, "a_real") + 1j * _real(arrays, "a_imag")
    stacked = arrays["tau"].ndim in (4, 6)
    a = a if stacked else a[None]
    if a.dtype.kind != "c" and a.ndim == 7 and a.shape[1] == 2:
        a = a[:, 0] + 1j * a[:, 1]
    from_cir = a.ndim == 7 and not stacked
    a = np.moveaxis(a[0], -1, 0) if from_cir else a
    wanted = "Sionna's a is [rx, rx antenna, tx, tx antenna, path], and tau that or [rx, tx, path]"
    wrong = _disagree(arrays, ("a", "a_real", "tau", "doppler", "valid"), wanted)
    if a.ndim != 6 or 0 in a.shape[:-1]:
        raise wrong
    link = np.s_[:, options.pick("rx", a.shape[1], "receiver"), :, options.pick("tx", a.shape[3], "transmitter")]

    def of_link(name: str) -> np.ndarray:
        values = (_real(arrays, name) if arrays[name].size else arrays[name])[() if stacked else None]
        if values.shape[1:] not in (a.shape[1:], a.shape[1::2]) or (stacked and len(values) != len(a)):
            raise wrong
        values = (values if values.ndim == 6 else values[:, :, None, :, None])[link]
        return np.broadcast_to(values, (len(a), *values.shape[1:]))

    delays_s = of_link("tau")
    valid = ~(delays_s < 0) & (of_link("valid") != 0 if "valid" in arrays else True)
    if not a.size:  # Sionna found no path
        no_delays_s, no_gains = (np.zeros((*each.shape[:3], 1)) for each in (delays_s, a[link]))
        return Snapshots(no_delays_s, no_gains, _times_s(arrays), has_gaps=True)
    if from_cir and valid.any() and not delays_s[delays_s >= 0].min():
        warn("the first path has a delay of 0; for ranging, call cir() with normalize_delays=False")
    rate_hz, carrier_hz = one_number(arrays, "sampling_frequency"), one_number(arrays, "frequency", "center_freq_hz")
    times_s = np.arange(len(a)) / rate_hz if from_cir and rate_hz else _times_s(arrays)
    dopplers_hz = np.where(valid, of_link("doppler"), 0) if "doppler" in arrays else None
    gains = np.where(valid, a[link], 0).astype(complex)
    return Snapshots(delays_s, gains, times_s, carrier_hz, from_cir, True, not from_cir, dopplers_hz)


def deepmimo_files(path: Path, options: Options) -> dict[str, Path]:
    """A scenario keeps each array in a file of its own. `path` is its folder, or one of the files."""
    named = _DEEPMIMO_FILE.fullmatch(path.stem) if path.is_file() else None
    if not (named or path.is_dir()):
        return {}
    pairs: dict[str, dict[str, Path]] = {}
    for each in sorted((path.parent if named else path).iterdir()):
        if (found := _DEEPMIMO_FILE.fullmatch(each.stem)) and each.suffix.lower() in ARRAY_SUFFIXES:
            pairs.setdefault(found[2], {})[found[1]] = each
    if not pairs:
        raise ValueError(f"{path} holds none of DeepMIMO's files, such as power_t000_tx000_r001.npz")
    try:
        return pairs[named[2]] if named else list(pairs.values())[options.pick("tx", len(pairs), "transmitter")]
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def _deepmimo(arrays: Arrays, options: Options) -> Snapshots:
    names = tuple(name for name in ("power", "phase", "delay", "doppler") if name in arrays)
    if len({arrays[name].shape for name in names}) > 1 or arrays["power"].ndim not in (1, 2):
        raise _disagree(arrays, names, "each of DeepMIMO's is [user, path]")
    user = options.pick("rx", len(np.atleast_2d(arrays["power"])), "user")
    power_db, phase_deg, delays_s, *doppler = (
        np.atleast_2d(_real(arrays, name))[user, None, None, None] for name in names
    )
    present = ~np.isnan(power_db)
    if not present.any():
        warn(f"user {user} has no path, so the channel is silent")
    with np.errstate(over="ignore", invalid="ignore"):
        gains = np.where(present, 10 ** (power_db / 20) * np.exp(1j * np.radians(phase_deg)), 0)
    dopplers_hz = np.where(present, doppler[0], 0) if doppler else None
    carrier_hz = one_number(arrays, "frequency", "center_freq_hz")
    return Snapshots(delays_s, gains, _times_s(arrays), carrier_hz, True, True, True, dopplers_hz)


def _quadriga(arrays: Arrays, options: Options) -> Snapshots:
    coeff, delay = arrays["coeff"], _real(arrays, "delay")
    coeff = coeff.reshape(coeff.shape + (1,) * (4 - coeff.ndim))  # MATLAB drops last axes of 1
    shared = delay.ndim <= 2 and (*delay.shape, 1)[:2] == coeff.shape[2:]
    if coeff.ndim != 4 or not coeff.size or not (shared or delay.shape + (1,) * (4 - delay.ndim) == coeff.shape):
        wanted = "QuaDRiGa's coeff is [rx antenna, tx antenna, path, snapshot], and delay that or [path, snapshot]"
        raise _disagree(arrays, ("coeff", "delay"), wanted)
    delay = delay.reshape((1, 1, *coeff.shape[2:]) if shared else coeff.shape)
    times_s = _times_s(arrays)
    if coeff.shape[3] > 1 and "rx_position" in arrays and (speed_kmh := options.get("speed_kmh")):
        if arrays["rx_position"].shape != (3, coeff.shape[3]):
            raise _disagree(arrays, ("coeff", "rx_position"), "rx_position is [3, snapshot]")
        steps_m = np.linalg.norm(np.diff(_real(arrays, "rx_position")), axis=0)
        times_s = np.append(0, steps_m.cumsum()) / (speed_kmh / 3.6)
    elif coeff.shape[3] > 1 and times_s is None and options.get("times_s", options.get("step_s")) is None:
        raise ValueError("QuaDRiGa's snapshots have no times; give speed_kmh with rx_position, or step_s")
    # With delays counted from the direct path, some antennas meet it a little before 0.
    delay = delay - (delay.min() if -1e-7 < delay.min() < 0 and not shared else 0)
    delays_s, gains = np.moveaxis(delay, -1, 0), np.moveaxis(coeff, -1, 0).astype(complex)
    return Snapshots(delays_s, gains, times_s, one_number(arrays, "center_frequency"), True, True, True)


READERS = (
    ({"a", "tau"}, _sionna), ({"a_real", "a_imag", "tau"}, _sionna), ({"power", "phase", "delay"}, _deepmimo),
    ({"coeff", "delay"}, _quadriga),
)  # fmt: skip
