import json
import signal
import subprocess
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
import sigmf

import wbanchan as wb
from helpers import WBANCHAN, error_db, noise, wait_until
from wbanchan.channels.stages import build

X = 0.1 * noise(70_000, 2)
NOTE = {"core:sample_start": 100, "core:sample_count": 50, "core:label": "=burst <1>"}
TDL = ["--channel", "tdl:profile=eva,doppler_hz=70,seed=2"]


def stored(x, datatype):
    bits = int(datatype[2:].split("_")[0])
    parts, dtype = (
        np.ascontiguousarray(x.T).view(np.float32).astype(float),
        f"{'>' if 'be' in datatype else '<'}{datatype[1]}{bits // 8}",
    )
    return (
        (parts if datatype[1] == "f" else np.rint((parts + (datatype[1] == "u")) * 2 ** (bits - 1)))
        .astype(dtype)
        .tobytes()
    )


def record(x=X[:1], datatype="cf32_le", **more):
    Path("in.sigmf-data").write_bytes(stored(x, datatype))
    top = {
        "core:datatype": datatype,
        "core:sample_rate": 5e6,
        "core:version": "1.0.0",
        "core:num_channels": len(x),
        **more,
    }
    Path("in.sigmf-meta").write_text(
        json.dumps({"global": top, "captures": [{"core:sample_start": 0}], "annotations": [NOTE]})
    )


def expected(x, **more):
    channel = wb.TdlChannel(sample_rate=5e6, doppler_hz=70, seed=2, **more)
    return channel.process(np.pad(x, [(0, 0), (0, 16)]))[:, 16:]


def read(path):
    recording = sigmf.sigmffile.fromfile(path)  # this compares the checksum
    recording.validate()
    return recording, recording.read_samples().reshape(-1, recording.get_global_field("core:num_channels")).T


@pytest.mark.parametrize(
    "datatype", ["cf32_le", "cf32_be", "cf64_le", "ci32_be", "ci16_le", "ci16_be", "cu16_le", "cu32_le", "ci8", "cu8"]
)
def test_every_complex_type(cli, datatype):
    record(datatype=datatype)
    cli("apply", "in.sigmf-meta", "out.sigmf-meta", *TDL)
    recording, y = read("out.sigmf-meta")
    assert error_db(y, expected(X[:1])) < {"8": -28, "16": -76}.get(
        datatype[2:].split("_")[0], -100
    )  # the quantisation noise
    assert recording.get_annotations() == [NOTE]


def test_several_channels_archives_and_the_record_of_the_run(cli):
    record(X)
    sigmf.sigmffile.fromfile("in.sigmf-meta").archive("packed.sigmf")
    cli("apply", "packed.sigmf", "out.sigmf", "--channel", "tdl:num_tx=2,num_rx=3", "--channel", "awgn:snr_db=9")
    recording, y = read("out.sigmf")
    (run,) = recording.get_global_field("wbanchan:channels")
    again = wb.Chain(
        [build(stage.pop("kind"), **{k: v for k, v in stage.items() if k != "as_given"}) for stage in run["stages"]]
    )
    assert error_db(y, again.process(np.pad(X, [(0, 0), (0, 16)]))[:, 16:]) < -100


@pytest.mark.parametrize(
    ("suffix", "datatype"), [("cf32", "cf32_le"), ("cs16", "ci16_le"), ("cs8", "ci8"), ("cu8", "cu8")]
)
@pytest.mark.parametrize("count", [0, 5, 70_000])
def test_raw_files_line_up(cli, suffix, datatype, count):
    Path(f"in.{suffix}").write_bytes(stored(X[:1, :count], datatype))
    cli(
        "apply",
        f"in.{suffix}",
        "out.cf32",
        "--sample-rate",
        1e6,
        "--channel",
        "tdl:flat,k_factors=1e20,keep_filter_delay=true",
    )
    cli("apply", "out.cf32", f"back.{suffix}", "--channel", "awgn:noise_dbfs=-300")
    assert np.allclose(np.fromfile("out.cf32", np.complex64), X[0, :count], atol=0.006)
    assert suffix == "cf32" or Path(f"back.{suffix}").read_bytes() == Path(f"in.{suffix}").read_bytes()


def cut_data(size):
    Path("in.sigmf-data").write_bytes(Path("in.sigmf-data").read_bytes()[:size])


@pytest.mark.parametrize(
    ("spoil", "arguments", "cause"),
    [
        (lambda: cut_data(-3), [], "not whole samples"),
        (lambda: cut_data(800), [], "reaches sample 150"),
        (lambda: record(**{"core:sha512": "0" * 128}), [], "core:sha512"),
        (lambda: record(**{"core:datatype": "cf24_le"}), [], "not one of SigMF's"),
        (lambda: record(**{"core:sample_rate": None}), [], "--sample-rate"),
        (lambda: record(X), [], "has 2 channels"),
        (lambda: Path("in.sigmf-meta").write_text("{"), [], "not JSON"),
        (lambda: Path("in.sigmf-data").unlink(), [], "No such file"),
        (lambda: None, ["--sample-rate", 1e6], "the metadata of"),
        (lambda: None, ["--channel", "awgm"], "did you mean 'awgn'"),
    ],
)
def test_a_bad_input_gets_one_line_and_leaves_the_old_output(cli, spoil, arguments, cause):
    record()
    spoil()
    Path("out.sigmf-data").write_text("old")
    before = set(Path().iterdir())
    assert len(cli("apply", "in.sigmf-meta", "out.sigmf-meta", *TDL, *arguments, refused=cause).splitlines()) == 1
    assert set(Path().iterdir()) == before and Path("out.sigmf-data").read_text() == "old"


@pytest.mark.parametrize("target", ["in.sigmf-meta", "./in.sigmf-data", "link.cf32"])
def test_the_input_is_never_overwritten(cli, target):
    record()
    Path("link.cf32").symlink_to("in.sigmf-data")
    cli("apply", "in.sigmf-meta", target, *TDL, refused="would overwrite the input")


def test_memory_is_constant_and_an_interrupt_leaves_nothing(cli):
    with open("big.cs8", "wb") as file:
        file.truncate(20_000_000)
    tracemalloc.start()
    cli("apply", "big.cs8", "out.cs8", "--sample-rate", 5e6, *TDL)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5 * 8 * 2**20  # five of its pieces; as complex64 the recording is 80 MB

    with open("big.cs8", "wb") as file:
        file.truncate(4_000_000_000)
    command = [*WBANCHAN, "apply", "big.cs8", "half.cs8", "--sample-rate", "5e6", *TDL]
    for stop in (signal.SIGTERM, signal.SIGHUP):
        with subprocess.Popen(command, preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL)) as process:
            wait_until(lambda: any(path.stat().st_size for path in Path().glob(".half*")))
            process.send_signal(stop)
        assert process.returncode and not list(Path().glob("*half*"))
    Path("big.cs8").unlink()
