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
from scipy import special, stats

import wbanchan as wb
from helpers import ROOT, WBANCHAN, doubt, free_address, no_doubts, run, wait_until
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


CRYSTAL = "oscillator:center_freq_hz=2.45e9,ppm="


@pytest.mark.parametrize(
    "channel",
    [
        [CRYSTAL + "1"],
        [CRYSTAL + "-100"],
        ["oscillator:center_freq_hz=0,ppm=1000"],
        ["oscillator:center_freq_hz=0,ppm=500,window_samples=2"],
        [CRYSTAL + "20", CRYSTAL + "-20,side=rx"],
        ["oscillator:offset_hz=3e4"],
        ["paths:hst-dps-1667"],
    ],
    ids=" ".join,
)
def test_qpsk_follows_the_true_offsets(channel):
    noisy, clean = wb.sweep(
        "qpsk", [4, 40], parameter="ebn0_db", channel=channel, max_trials=3, workers=1, **QUIET
    ).points
    expected = qpsk_bit_error_rate(4)
    assert abs(noisy.rate - expected) < 5 * np.sqrt(expected / noisy.total) and noisy.total > 10_000
    assert clean.errors == 0


@pytest.mark.parametrize(
    "delaying", [CRYSTAL + "0", CRYSTAL + "40", "tdl:flat,k_factors=[1e12],keep_filter_delay=true"]
)
def test_a_delay_gives_flat_fading_no_floor(delaying):
    channel = [delaying, "tdl:flat,doppler_hz=1000"]
    result = wb.sweep("qpsk", [10, 30], parameter="ebn0_db", channel=channel, min_trials=60, workers=1, **QUIET)
    for point in result.points:
        assert within_five_errors(point, qpsk_bit_error_rate(point.value, rayleigh=True))
    assert result.points[1].rate < 1e-3


@pytest.mark.parametrize(
    "offset", ["oscillator:offset_hz=3e4", CRYSTAL + "-40", "oscillator:center_freq_hz=0,ppm=1000"]
)
def test_qpsk_follows_an_offset_through_echoes(offset):
    channel = [offset, "tdl:etu,doppler_hz=0"]
    assert wb.sweep("qpsk", [70], channel=channel, max_trials=1, workers=1, **QUIET).points[0].errors == 0


@pytest.mark.parametrize("time_s", [0, 19.9, 20, 3600, 86_400, 86_413.7])
def test_qpsk_meets_the_closed_form_between_moving_nodes_with_crystals(time_s):
    """They approach at 10 km/s, so that the Doppler shift alone is many subcarriers."""
    route = [[time_s, 3000, 0], [time_s + 0.1, 2000, 0]]
    nodes = {"a": {"ppm": 20, "route": route}, "b": {"ppm": -10, "position_m": [0, 0], "noise_dbfs": -7}}
    network = {"sample_rate": 1e6, "center_freq_hz": 2.45e9, "default_link": [], "nodes": nodes}
    way = {"network": network, "source": "a", "target": "b"}
    (point,) = wb.sweep("qpsk", [time_s], parameter="time_s", max_trials=3, workers=1, **way, **QUIET).points
    expected = qpsk_bit_error_rate(7 - 3.0103)
    assert abs(point.rate - expected) < 5 * np.sqrt(expected / point.total) and point.total > 10_000


@pytest.mark.parametrize("link", ["ofdm", "oqpsk"])
def test_a_long_delay_loses_no_packet(link, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.savez("far.npz", times_s=[0], delays_s=[[0.005]], gains=[[1]])
    far = "paths:paths_file=far.npz,center_freq_hz=0"
    for channel in ("oscillator:center_freq_hz=0,ppm=0,window_samples=20000", far):
        assert wb.sweep(link, [40], channel=channel, max_trials=1, workers=1, **QUIET).points[0].errors == 0


def test_counts_from_before_a_correction_are_named_each_time(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    settings = {"channel": CRYSTAL + "1", "max_trials": 1, "workers": 1, "checkpoint": "old.json", **QUIET}
    wb.sweep("qpsk", [10], **settings)
    with no_doubts():
        wb.sweep("qpsk", [10], **settings)
    state = json.loads(Path("old.json").read_text())
    del state["revision"]
    Path("old.json").write_text(json.dumps(state))
    for _ in range(2):
        with doubt("may have been wrong"):
            wb.sweep("qpsk", [10], **settings)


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
        ward = {"network": ROOT / "examples/ward.yml", "source": "wrist", "target": "gateway", "max_trials": 3, **QUIET}
        here = wb.sweep("qpsk", [-40], parameter="wrist.tx_power_dbm", workers=1, **ward)
        assert wb.sweep("qpsk", [-40], parameter="wrist.tx_power_dbm", dask=address, **ward) == here
        assert here.points[0].errors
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


def test_a_slow_channel_meets_its_long_run_rate():
    """The long-run rate is the closed form averaged over 8000 Doppler periods, which is good to 3%."""
    powers = abs(wb.BodyFading(sample_rate=100, seed=9).process(np.ones(360_000))) ** 2
    expected = np.mean(special.erfc(np.sqrt(powers * 10 / 2))) / 2
    (point,) = wb.sweep("qpsk", [10], channel="body:nicta", min_trials=400, workers=1, **QUIET).points
    assert within_five_errors(point, expected) and point.interval[0] > expected / 2


def test_few_trials_with_errors_bound_the_rate_by_their_number():
    for errors in ([], [3], [3, 900]):
        point = Point(0)
        for count in errors + [0] * (1000 - len(errors)):
            point.add(count, 16384)
        assert point.interval[1] > 1 - 0.025 ** (1 / 1000) - 1e-12
    (noise_only,) = wb.sweep("qpsk", [30], max_trials=3, workers=1, **QUIET).points
    assert noise_only.interval[1] == pytest.approx(1 - 0.025 ** (1 / (3 * 16384)))


@pytest.mark.parametrize(
    "channel", ["scenario:s4-2g4,distance_m=0.3,shadowing=off,fading=none,tx_power_dbm=-60", "path-loss:distance_m=1"]
)
@pytest.mark.filterwarnings("ignore:tx_power_dbm has no effect")
def test_a_swept_ratio_counts_from_the_mean_received_power(channel):
    (point,) = wb.sweep("qpsk", [4], parameter="ebn0_db", channel=channel, workers=1, **QUIET).points
    assert within_five_errors(point, qpsk_bit_error_rate(4))


@pytest.mark.parametrize("command", ["sweep --values 9 -o", "plot -o", "apply in.cf32"])
def test_no_command_writes_over_a_file_that_its_channel_reads(cli, command):
    name = "p.png" if command.startswith("plot") else "p.csv"
    Path(name).write_text("delay_ns,power_db\n0,0\n")
    cli(*command.split(), f"./{name}", "--channel", f"tdl:profile_file={name}", refused="would overwrite the input")
    cli("export", "a.csv", "--count", 1)
    cli("export", "a.csv", "--channel", "uwb:response_file=a.csv", refused="would overwrite the input")
    assert Path(name).read_text() == "delay_ns,power_db\n0,0\n"


def test_a_sweep_does_not_resume_after_its_file_has_changed(cli):
    arguments = ["sweep", "--values", 9, "--channel", "tdl:profile_file=p.csv", "--max-trials", 2, "--workers", 1]
    Path("p.csv").write_text("delay_ns,power_db\n0,0\n")
    cli(*arguments), cli(*arguments)
    Path("p.csv").write_text("delay_ns,power_db\n0,0\n900,0\n")
    cli(*arguments, refused="another channel_file")


UNGUARDED = """
import os, pathlib, sys, time
import numpy as np
import wbanchan as wb

del os.fork, os.getuid
channel = wb.TdlChannel(sample_rate=1e6, num_rx=2, threads=2, seed=1)
channel.process(np.ones(100_000))

def trial(seconds, seed):
    channel.process(np.ones(100_000))
    pathlib.Path(f"{os.getpid()}.pid").touch()
    time.sleep(seconds)
    return 1, 2

print(wb.sweep(trial, [float(sys.argv[1])], workers=2, max_trials=8, seed=1, progress=False).points[0].rate)
"""


def test_spawned_workers_take_a_plain_script_and_a_threaded_channel_and_die_with_it(tmp_path):
    (tmp_path / "script.py").write_text(UNGUARDED)
    assert run(sys.executable, "script.py", 0, cwd=tmp_path).stdout == "0.5\n"
    for path in tmp_path.glob("*.pid"):
        path.unlink()
    with subprocess.Popen([sys.executable, "script.py", "1000"], cwd=tmp_path, stdout=subprocess.PIPE) as process:
        wait_until(lambda: len(list(tmp_path.glob("*.pid"))) == 2)
        process.kill()
        process.communicate(timeout=30)  # the pipe closes only when the workers have gone too


def test_a_trial_that_cannot_be_sent_runs_here(caplog):
    lock = threading.Lock()
    assert wb.sweep(lambda *_: (lock.locked(), 2), [1], workers=2, max_trials=2, **QUIET).points[0].total == 4
    assert "runs in this one" in caplog.text
