"""Recordings as the real programs write them: the sigmf package, SciPy, Octave and GNU Radio's own sinks."""

import json
from pathlib import Path

import h5py
import numpy as np
import pmt
import pytest
import sigmf
from scipy.io import loadmat, savemat, wavfile

import wbanchan as wb
from gnuradio import blocks, gr
from helpers import doubt, error_db, no_doubts, noise, run, tag, time_tag

X = 0.1 * noise(3000, 2)
PLAIN = ["--channel", "awgn:noise_dbfs=-inf,seed=1"]


def record(data, captures, annotations=(), **top):
    Path("in.sigmf-data").write_bytes(data)
    top = {"core:datatype": "cf32_le", "core:sample_rate": 1e6, "core:version": "1.0.0"} | {
        f"core:{k}": v for k, v in top.items()
    }
    parts = {"captures": captures, "annotations": annotations}
    parts = {
        name: [{f"core:{key}": value for key, value in each.items()} for each in some] for name, some in parts.items()
    }
    Path("in.sigmf-meta").write_text(json.dumps({"global": top, **parts}))


def through(cli, source, *arguments):
    cli("apply", source, "out.npy", *(arguments or PLAIN))
    return np.load("out.npy")


def test_headers_are_left_out_where_indices_start_at_an_offset(cli):
    data = b"12345678" + X[0, :100].tobytes() + b"1234" + X[0, 100:].tobytes()
    record(data, [{"sample_start": 500, "header_bytes": 8}, {"sample_start": 600, "header_bytes": 4}], offset=500)
    assert np.array_equal(through(cli, "in.sigmf-meta"), X[0])


@pytest.mark.parametrize("datatype", ["cf32", "rf32_le", "ri16_le", "ri16_be", "ru8", "rf64_le"])
def test_types_read_as_the_sigmf_package_reads_them(cli, datatype):
    order, kind, size = ">" if "be" in datatype else "<", datatype[1], int(datatype[2:].split("_")[0]) // 8
    record(np.arange(100).astype(f"{order}{kind}{size}").tobytes(), [{"sample_start": 0}], datatype=datatype)
    assert np.allclose(through(cli, "in.sigmf-meta"), sigmf.sigmffile.fromfile("in.sigmf-meta").read_samples())


def test_an_annotation_that_is_too_long_and_a_required_extension(cli):
    record(X[0].tobytes(), [{"sample_start": 0}], [{"sample_start": 0, "sample_count": 3001}])
    with doubt("1 samples beyond"):
        assert np.array_equal(through(cli, "in.sigmf-meta"), X[0])
    record(X[0].tobytes(), [], extensions=[{"name": "scrambled", "version": "1.0.0", "optional": False}])
    cli("apply", "in.sigmf-meta", "out.cf32", *PLAIN, refused="requires the extension 'scrambled'")


def with_gap_and_retune():
    """1000 samples at 1 GHz, 50000 lost, and the rest at 2 GHz."""
    channel = wb.TdlChannel(sample_rate=1e6, speed_kmh=90, center_freq_hz=1e9, seed=2)
    early = channel.process(np.append(X[0, :1000], np.zeros(50_000)))[16:1016]
    channel.update(center_freq_hz=2e9)
    return np.append(early, channel.process(np.append(X[0, 1000:], np.zeros(16)))[16:])


def test_the_carrier_and_the_gaps_of_a_recording_are_the_channels(cli):
    captures = [
        {"sample_start": 0, "global_index": 70, "frequency": 1e9},
        {"sample_start": 1000, "global_index": 51_070, "frequency": 2e9},
    ]
    record(X[0].tobytes(), captures)
    with no_doubts():
        assert (
            error_db(through(cli, "in.sigmf-meta", "--channel", "tdl:speed_kmh=90,seed=2"), with_gap_and_retune())
            < -100
        )
        through(cli, "in.sigmf-meta", "--channel", "tdl:seed=2")
    with doubt(r"the recording was made at 1e\+09"):
        through(cli, "in.sigmf-meta", "--channel", "tdl:speed_kmh=90,center_freq_hz=5e9,seed=2")


@pytest.mark.parametrize("detached", [False, True])
def test_file_meta_sink(cli, detached):
    tags = [time_tag(0, 9, 0.5), tag(0, "rx_freq", 1e9), time_tag(1000, 9, 0.551), tag(1000, "rx_freq", 2e9)]
    graph = gr.top_block()
    extra = pmt.dict_add(pmt.make_dict(), pmt.intern("rx_freq"), pmt.from_double(0))
    sink = blocks.file_meta_sink(8, "in.dat", 1e6, 1, blocks.GR_FILE_FLOAT, True, 700, extra, detached)
    sink.set_unbuffered(True)
    graph.connect(blocks.vector_source_c(X[0].tolist(), False, 1, tags), sink)
    graph.run()
    assert np.array_equal(through(cli, "in.dat"), X[0])  # before the sink has filled in its last size
    sink.close()
    assert error_db(through(cli, "in.dat", "--channel", "tdl:speed_kmh=90,seed=2"), with_gap_and_retune()) < -100


def test_wav_from_gnu_radio_and_back_to_scipy(cli):
    graph, sink = (
        gr.top_block(),
        blocks.wavfile_sink("in.wav", 2, 48000, blocks.FORMAT_WAV, blocks.FORMAT_PCM_16, False),
    )
    for port, part in enumerate((X[0].real, X[0].imag)):
        graph.connect(blocks.vector_source_f(part.tolist()), (sink, port))
    graph.run()
    sink.close()
    Path("misnamed.cs16").write_bytes(Path("in.wav").read_bytes())
    assert abs(through(cli, "misnamed.cs16") - X[0]).max() < 2**-14
    cli("apply", "in.wav", "out.wav", "--output-format", "cs16", *PLAIN)
    assert wavfile.read("out.wav")[0] == 48000 and np.array_equal(wavfile.read("out.wav")[1], wavfile.read("in.wav")[1])
    wavfile.write("two.wav", 8000, np.ascontiguousarray(X.T).view(np.float32))
    cli("apply", "two.wav", "out.wav", *PLAIN)
    assert np.array_equal(through(cli, "out.wav"), X)
    cli("apply", "in.wav", "out.wav", "--output-format", "cu8", *PLAIN)
    assert abs((wavfile.read("out.wav")[1] - 128.0) @ [1, 1j] / 128 - X[0]).max() < 2**-7


@pytest.mark.parametrize("array", [X[0], X, X.T, X.astype(">c16"), X[0].real])
def test_npy(cli, array):
    np.save("in.npy", array)
    assert np.array_equal(through(cli, "in.npy"), X if array.ndim == 2 else array)


def test_columns_of_i_and_q_are_named_as_such(cli):
    np.save("in.npy", np.array([[16384, -8192]] * 3, np.int16))
    with doubt("taken as I and Q"):
        assert through(cli, "in.npy").tolist() == [0.5 - 0.25j] * 3


def test_mat_from_octave_and_back(cli):
    run("octave-cli", "-q", "--eval", "iq = (1:5)' * (0.1 + 0.2i); fs = 2e6; save -v7 in.mat iq fs")
    cli("apply", "in.mat", "out.mat", *PLAIN)
    saved = loadmat("out.mat")
    assert saved["sample_rate"] == 2e6 and np.allclose(saved["samples"], np.arange(1, 6)[:, None] * (0.1 + 0.2j))
    savemat("in.mat", {"a": X[0], "b": X[1]})
    cli("apply", "in.mat", "out.npy", *PLAIN, refused="--variable; it has: a, b")
    assert np.array_equal(through(cli, "in.mat", "--variable", "b", *PLAIN), X[1])


def save_version_7_3(path, **arrays):
    """HDF5 behind MATLAB's header, with the axes the other way round and complex numbers as pairs."""
    with h5py.File(path, "w", userblock_size=512) as file:
        for name, array in arrays.items():
            array = np.atleast_2d(array).T
            file[name] = (
                np.rec.fromarrays([array.real, array.imag], names="real,imag") if array.dtype.kind == "c" else array
            )
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")


def test_mat_version_7_3_for_samples_responses_and_traces(cli):
    save_version_7_3("in.mat", iq=X.T, fs=1e6)
    assert np.array_equal(through(cli, "in.mat"), X)
    save_version_7_3("in.mat", gains=X[:, :3], delays_s=[0, 1e-9, 5e-9])
    assert np.array_equal(wb.read_responses("in.mat").gains[:, 0, 0], X[:, :3])
    save_version_7_3("in.mat", **{"data/plHip": [-60.0, -61.0]})
    assert wb.read_trace("in.mat", step_s=1).gain_db.tolist() == [-60, -61]


def test_output_that_rounds_away_is_named_and_a_level_is_measured(cli):
    X[0].tofile("in.cf32")
    with doubt("rounds to zeros"):
        cli("apply", "in.cf32", "out.cs8", "--sample-rate", 1e6, "--channel", "path-loss:distance_m=1,seed=1")
    with doubt("give signal_dbfs=-20|Give signal_dbfs=-(19|20)"):
        through(cli, "in.cf32", "--channel", "awgn:snr_db=10,seed=1")
    y = through(cli, "in.cf32", "--channel", "awgn:snr_db=10,measure_level=true,seed=1")
    assert error_db(y, X[0]) == pytest.approx(-10, abs=5 * 4.34 / np.sqrt(3000))
