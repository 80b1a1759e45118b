import csv
import json
import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pytest
from distributed import Client
from scipy import stats

import wbanchan as wb
from helpers import WBANCHAN, free_address, wait_until
from wbanchan.analysis.sweeps.results import Point
from wbanchan.analysis.theory import qpsk_bit_error_rate

QUIET = {"seed": 1, "progress": False}


def coin(chance, seed):
    return np.random.default_rng(seed).binomial(100, chance), 100


def within_five_errors(point, expected):
    return abs(point.rate - expected) < 5 / 1.96 * np.ptp(point.interval) / 2


@pytest.mark.parametrize(
    ("channel", "rayleigh"), [([], False), (["tdl:flat,doppler_hz=1000"], True), (["tdl:etu,doppler_hz=0"], True)]
)
def test_qpsk_meets_the_closed_forms(channel, rayleigh):
    result = wb.sweep("qpsk", [0, 6], parameter="ebn0_db", channel=channel, min_trials=100, workers=1, **QUIET)
    assert all(within_five_errors(point, qpsk_bit_error_rate(point.value, rayleigh)) for point in result.points)


def test_the_ofdm_link_against_distance():
    stage = "scenario:s4-2g4,tx_power_dbm=-30,shadowing=off,fading=none"
    stage += ",loss_model=onbody-2g4-anechoic,remove_median_loss=true"
    options = {"parameter": "distance_m", "channel": stage, "max_trials": 4, **QUIET}
    result = wb.sweep("ofdm", [0.1, 0.7, 2], workers=2, **options)
    assert [result.points[0].rate, result.points[2].rate] == [0, 1] and result == wb.sweep(
        "ofdm", [0.1, 0.7, 2], workers=1, **options
    )


def test_the_result_does_not_depend_on_the_workers_and_stops_at_the_target():
    results = [
        wb.sweep(lambda *given: coin(*given), [0.5, 0.01, 0], workers=count, max_trials=300, **QUIET)
        for count in (1, 2, 5)
    ]
    assert results[0] == results[1] == results[2]
    often, seldom, never = results[0].points
    assert (often.trials, never.trials) == (30, 300) and 100 <= seldom.errors < 110
    assert never.interval == pytest.approx((0, 1 - 0.025 ** (1 / 300)))


def test_intervals_cover_when_errors_come_in_bursts():
    rng, covered = np.random.default_rng(1), 0
    for _ in range(400):
        point = Point(0)
        for errors in rng.binomial(10_000, rng.beta(1, 19, 100)):
            point.add(int(errors), 10_000)
        covered += point.interval[0] < 0.05 < point.interval[1]
    assert covered >= stats.binom.ppf(1e-4, 400, 0.95)


SLOW_AT_FIRST = """
import os, random, time
def trial(value, seed):
    time.sleep(float(os.environ.get("TRIAL_S", 0)))
    return random.Random(seed).randint(0, 2), 9
"""


def test_an_interrupted_command_resumes_to_the_same_table(cli):
    Path("mine.py").write_text(SLOW_AT_FIRST)
    arguments = ["sweep", "--link", "mine:trial", "--parameter", "=x", "--values", "=1+1,b", "--workers", "2"]
    in_a_terminal = {"start_new_session": True, "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with subprocess.Popen([*WBANCHAN, *arguments], env={**os.environ, "TRIAL_S": "0.2"}, **in_a_terminal) as process:
        wait_until(
            lambda: (
                Path("sweep.sweep.json").exists()
                and json.loads(Path("sweep.sweep.json").read_text())["points"][0]["trials"]
            )
        )
        os.killpg(process.pid, signal.SIGINT)
    assert process.returncode and not Path("sweep.csv").exists()
    cli(*arguments)
    cli(*arguments, "--seed", json.loads(Path("sweep.sweep.json").read_text())["seed"], "-o", "whole.csv")
    assert Path("sweep.csv").read_text() == Path("whole.csv").read_text() and Path("sweep.png").exists()
    assert [row[0] for row in csv.reader(Path("sweep.csv").read_text().splitlines())] == ["'=x", "'=1+1", "b"]
    cli("sweep", "--values", "0:4:2", refused="another trial")


def test_refusals(cli):
    cli("sweep", "--values", "1", "--parameter", "doppler", "--channel", "tdl", refused="did you mean 'doppler_hz'")
    cli("sweep", "--values", "1", "--channel", "tdl:seed=1", refused="give the sweep the seed")
    with pytest.raises(ValueError, match="two counts"):
        wb.sweep(lambda *_: 0.1, [1], workers=1, **QUIET)


def test_a_dask_cluster_gives_the_same_result_even_if_a_worker_is_killed(tmp_path):
    def slow(chance, seed):
        (tmp_path / str(os.getpid())).touch()
        time.sleep(0.01)
        return np.random.default_rng(seed).binomial(100, chance), 100

    address, quiet = free_address(), {"stderr": subprocess.DEVNULL, "cwd": tmp_path}
    host_and_port = ["--host", "127.0.0.1", "--port", address.rpartition(":")[2]]
    loopback = ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    processes = [
        subprocess.Popen([sys.executable, "-m", "distributed.cli.dask_scheduler", *host_and_port, *loopback], **quiet)
    ]
    worker = [
        sys.executable,
        "-m",
        "distributed.cli.dask_worker",
        address,
        "--host",
        "127.0.0.1",
        "--no-nanny",
        "--nthreads",
        "1",
        *loopback,
    ]
    processes += [subprocess.Popen(worker, **quiet) for _ in range(2)]
    try:
        with Client(address, timeout=60) as client:
            client.wait_for_workers(2, timeout=60)
        options = {"values": [0.005, 0.1], **QUIET}
        local = wb.sweep(coin, workers=1, **options)
        assert wb.sweep(slow, dask=address, **options) == local
        marker = tmp_path / str(processes[2].pid)
        marker.unlink()
        killer = threading.Thread(target=lambda: (wait_until(marker.exists), processes[2].kill()))
        killer.start()
        assert wb.sweep(slow, dask=address, **options) == local
        killer.join()
        assert processes[2].wait(10) == -signal.SIGKILL
    finally:
        for process in processes:
            process.kill()
            process.wait()
