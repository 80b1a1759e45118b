"""Following paths from one snapshot to the next, where a tool lists them in any order."""

import numpy as np

from ...models.source import SPEED_OF_LIGHT_M_S

_USUAL_TOP_SPEED_KMH = 1000  # of a path's length: an echo off a fast train
_ACCELERATION_M_S2, _SLACK_M = 30, 0.01
_DB_A_GATE = 30  # a change of level that counts as much as a delay at the edge of its gate
_NO_MATCH = 1e6


def columns_of(
    times_s: np.ndarray, delays_s: np.ndarray, powers: np.ndarray, rates: np.ndarray | None, max_speed_kmh: float | None
) -> np.ndarray:
    """For (snapshots, paths), the column that each path belongs in, and -1 where there is none.

    A path goes on as the one nearest to where its Doppler (`rates`), or else its last step, would take it, in delay
    and in level. If none lies within reach it ends, and a path that continues none begins.
    """
    from scipy.optimize import linear_sum_assignment

    present, levels_db = powers > 0, 10 * np.log10(np.maximum(powers, 1e-300))
    usual = _usual_rate(times_s, delays_s, present)
    fastest = (max_speed_kmh or _USUAL_TOP_SPEED_KMH) / 3.6 / SPEED_OF_LIGHT_M_S
    fastest = fastest if max_speed_kmh else max(fastest, 4 * usual)
    columns, last_used = np.full(delays_s.shape, -1), list[int]()
    slopes = np.full(delays_s.shape[1], np.nan)
    for row, now in enumerate(map(np.flatnonzero, present)):
        before, new_slopes = np.flatnonzero(present[row - 1]), np.full_like(slopes, np.nan)
        if row and len(before) and len(now):
            step_s = times_s[row] - times_s[row - 1]
            moves_s = delays_s[row, now] - delays_s[row - 1, before, None]
            expected = slopes[before, None] if rates is None else (rates[row - 1, before, None] + rates[row, now]) / 2
            slack_s = (_ACCELERATION_M_S2 * step_s**2 + _SLACK_M) / SPEED_OF_LIGHT_M_S
            gates_s = slack_s + step_s * np.where(np.isnan(expected), fastest, 2 * abs(expected) + 2 * usual)
            misses_s = abs(moves_s - np.nan_to_num(expected) * step_s)
            costs = (misses_s / gates_s) ** 2 + (
                (levels_db[row, now] - levels_db[row - 1, before, None]) / _DB_A_GATE
            ) ** 2
            costs = np.minimum(costs, 2) + 1e-9 * (before[:, None] != now)
            if rates is not None:
                costs += ((rates[row, now] - rates[row - 1, before, None]) * step_s / gates_s) ** 2 / 16
            costs[(misses_s > gates_s) | (abs(moves_s) > (fastest * step_s + slack_s if max_speed_kmh else np.inf))] = (
                _NO_MATCH
            )
            old, new = linear_sum_assignment(np.minimum(costs, 3))
            old, new = old[costs[old, new] < 3], new[costs[old, new] < 3]
            columns[row, now[new]], new_slopes[now[new]] = columns[row - 1, before[old]], moves_s[old, new] / step_s
        free = (column for column, used in enumerate(last_used) if used < row - 2)  # one fades out before the next in
        for path in now:
            if columns[row, path] < 0:
                columns[row, path] = next(free, len(last_used))
                last_used += [row] if columns[row, path] == len(last_used) else []
            last_used[columns[row, path]] = row
        slopes = new_slopes
    return columns


def _usual_rate(times_s: np.ndarray, delays_s: np.ndarray, present: np.ndarray) -> float:
    """The median speed at which a delay moves to its nearest successor."""
    rates = [np.zeros(0)]
    for row in range(1, len(times_s), -(-len(times_s) // 64)):
        if present[row].any():
            moves_s = abs(delays_s[row, present[row]] - delays_s[row - 1, present[row - 1], None]).min(axis=1)
            rates.append(moves_s / (times_s[row] - times_s[row - 1]))
    found = np.concatenate(rates)
    return float(np.median(found)) if len(found) > 1 else 0.0


def with_absent_delays(times_s: np.ndarray, delays_s: np.ndarray, present: np.ndarray) -> np.ndarray:
    """A path fades in or out over one step, in which its delay moves as in the step beside it."""
    filled = np.zeros(delays_s.shape)
    for place in np.ndindex(delays_s.shape[1:]):
        column = (slice(None), *place)
        here = present[column]
        if not here.any():
            continue
        line = np.interp(times_s, times_s[here], delays_s[column][here])
        edged = np.pad(here, 2)
        for way in (1, -1):  # after a path's end, and before its start
            rows = np.flatnonzero(~here & np.roll(edged, way)[2:-2] & ~np.roll(edged, -way)[2:-2])
            near = rows - way
            far = np.where(edged[near - way + 2], near - way, near)
            slopes = (line[near] - line[far]) / np.where(far == near, 1, times_s[near] - times_s[far])
            line[rows] = np.maximum(line[near] + slopes * (times_s[rows] - times_s[near]), 0)
        filled[column] = line
    # A path that some antennas do not see keeps to its delay at the others.
    seen = present.any(axis=0, keepdims=True)
    return np.where(seen, filled, filled.max(axis=(1, 2), keepdims=True))
