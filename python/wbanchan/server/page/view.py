"""What the page shows, as JSON. It is made on the thread that runs the network."""

import json
import math
from typing import Any, Protocol

import numpy as np

from ...network import truth
from ...network.changes import live_keys, targets
from ...network.network import Network

_BINS, _SPECTRA, _MOST_TAPS, _CORNERS = 256, 32, 400, 100


class Host(Protocol):
    """A server, or a demo."""

    network: Network

    @property
    def position(self) -> int: ...

    def activity(self) -> dict[str, Any]: ...

    def answer(self, request: bytes) -> bytes:
        """As the control socket does."""

    def latest(self, node: str) -> np.ndarray | None:
        """Samples that a node has just received, or else sent."""


def view(host: Host, link: str, node: str, target: str) -> bytes:
    """With the response of one link, the spectrum of one node and the live keys of one target."""
    network, n = host.network, host.position
    medium = network.air.medium
    link, node = link if link in medium.links else next(iter(medium.links)), node if node in medium.nodes else ""
    node = node or next((name for name in medium.nodes if host.latest(name) is not None), next(iter(medium.nodes)))
    known = list(targets(medium))
    target = target if target in known else known[-1]
    columns = ("name", "source", "target", "scenario", "distance_m", "gain_db", "snr_db", "sinr_db")
    shown = {
        **host.activity(),
        "movers": _movers(network, n),
        "places": {name: place[:2].tolist() for name, place in truth.positions_m(medium, n).items()},
        "links": [{key: getattr(each, key) for key in columns} for each in truth.link_states(medium, np.array([n]))[0]],
        "response": {"link": link, **curve_of_taps(*truth.link_response(medium, link, n), network.sample_rate)},
        "spectrum": {"node": node, **_spectrum(host.latest(node), network.sample_rate)},
        "settings": {"target": target, "targets": known[::-1], "keys": live_keys(medium, target)},
    }
    return json.dumps(_plain(shown)).encode()


def _movers(network: Network, n: int) -> list[dict[str, Any]]:
    world, found = network.air.medium.world, []
    for name, mover in world.movers.items():
        *place_m, heading, _, _ = world.course(name, np.array([float(n)]))[0].tolist()
        kind = "body" if "action" in mover.keys else "vehicle" if "facing_deg" in mover.keys else "node"
        route = mover.keys["route"] if name not in world.rides_in else None
        passed = 0 if route is None else int(route[:, 0].searchsorted(n / network.sample_rate))
        found.append(
            {
                "name": name, "kind": kind, "place_m": place_m, "heading": heading, "rides": name in world.rides_in,
                "route_m": [] if route is None else route[max(passed - _CORNERS, 0) : passed + _CORNERS, 1:3].tolist(),
            }
        )  # fmt: skip
    return found


def curve_of_taps(taps: np.ndarray, first: float, sample_rate: float) -> dict[str, Any]:
    """Powers in dB against delay in ns. A long response is shown by the peak of each few taps."""
    powers = abs(taps).astype(float) ** 2
    powers = powers[: np.flatnonzero(powers >= 1e-6 * powers.max())[-1] + 16]
    step = -(-len(powers) // _MOST_TAPS)
    peaks = np.maximum.reduceat(powers, np.arange(0, len(powers), step))
    return {"x": ((first + step * np.arange(len(peaks))) / sample_rate * 1e9).tolist(), "y": _db(peaks)}


def _spectrum(samples: np.ndarray | None, sample_rate: float) -> dict[str, Any]:
    """In dBFS over the whole band, so that white noise shows at its own power."""
    if samples is None or samples.shape[1] < _BINS:
        return {"x": [], "y": []}
    rows = np.nan_to_num(samples[0, : min(samples.shape[1] // _BINS, _SPECTRA) * _BINS].reshape(-1, _BINS))
    window = np.hanning(_BINS)
    powers = np.mean(abs(np.fft.fft(rows * window)) ** 2, axis=0) / np.sum(window**2)
    return {"x": ((np.arange(_BINS) / _BINS - 0.5) * sample_rate / 1e6).tolist(), "y": _db(np.fft.fftshift(powers))}


def _db(powers: np.ndarray) -> list[float]:
    return (10 * np.log10(np.maximum(powers, 1e-30))).round(1).tolist()


def _plain(value: Any) -> Any:
    """JSON has no infinity and no NaN."""
    if isinstance(value, dict):
        return {key: each if key in ("x", "y") else _plain(each) for key, each in value.items()}
    if isinstance(value, list):
        return list(map(_plain, value))
    return None if isinstance(value, float) and not math.isfinite(value) else value
