"""Input that is too large is refused at once, and from damaged input only a clear refusal may come."""

import json
import resource
import struct
import zipfile
import zlib
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wbanchan as wb
from helpers import ROOT, WBANCHAN, run
from wbanchan import Network
from wbanchan.channels.kinds import KINDS
from wbanchan.channels.stages import build_chain, parse_stage
from wbanchan.doubts import collecting
from wbanchan.io.recordings.reading import open_recording
from wbanchan.server import wire


def aliases(path):
    levels = ["&a0 [1, 1, 1, 1, 1, 1, 1, 1, 1]", *(f"&a{k} [{', '.join([f'*a{k - 1}'] * 9)}]" for k in range(1, 11))]
    path.write_text(f"sample_rate: [{', '.join(levels)}]\nnodes: {{}}\nlinks: []\n")


def npz(path):
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("gains.npy", "w") as file,
    ):
        np.lib.format.write_array_header_1_0(file, {"descr": "<c8", "fortran_order": False, "shape": (96, 2**20)})
        for _ in range(96):
            file.write(bytes(2**23))


def mat(path):
    packed = zlib.compress(struct.pack("<II", 14, 3_000_000_000) + bytes(1000))
    path.write_bytes(b"MATLAB 5.0".ljust(124) + b"\x00\x01IM" + struct.pack("<II", 15, len(packed)) + packed)


@pytest.mark.parametrize(
    ("name", "write", "command", "cause"),
    [
        ("a.yml", aliases, "serve a.yml --check", "aliases written out"),
        ("a.yml", lambda path: path.write_text("[" * 10**6), "serve a.yml --check", "nested more than 32"),
        ("a.npz", npz, "plot --channel uwb:response_file=a.npz", "over 600 MB"),
        ("a.mat", mat, "plot --channel uwb:response_file=a.mat", "over 600 MB"),
        ("a.csv", lambda path: path.write_text("1," * 10**6), "plot --channel tdl:profile_file=a.csv", "limit is 4096"),
        ("a", Path.touch, "export x.txt --count 1000000", "must end in"),
        ("a", Path.touch, "export x.npz --count 1000000 --seed 1", "few enough"),
    ],
)
def test_what_is_too_large_is_refused_briefly_under_a_cap_of_4_gb(tmp_path, name, write, command, cause):
    write(tmp_path / name)
    cap = lambda: resource.setrlimit(resource.RLIMIT_AS, (4 * 10**9,) * 2)  # noqa: E731
    done = run(*WBANCHAN, *command.split(), ok=False, cwd=tmp_path, preexec_fn=cap)
    assert done.returncode == 1 and cause in done.stderr and len(done.stderr) < 300


def test_a_long_span_is_drawn_from_its_few_taps(cli):
    cli("plot", "--channel", "tdl:delays_s=[0,0.03],powers_db=[0,-3]", "--seed", 1)
    assert Path("channel.png").stat().st_size


def accepted_or_refused(action):
    with collecting():
        try:
            action()
        except ValueError as error:
            assert error.__traceback__ and 0 < len(str(error)) < 4000
            last = error.__traceback__
            while last.tb_next:
                last = last.tb_next
            line = Path(last.tb_frame.f_code.co_filename).read_text().splitlines()[last.tb_lineno - 1]
            assert "wbanchan" in last.tb_frame.f_code.co_filename and "raise" in line, f"not our own words: {error}"


def damaged(texts, words):
    """One of the texts, with a few stretches replaced by words."""

    def edit(text, edits):
        for place, length, word in edits:
            place %= len(text) + 1
            text = text[:place] + word + text[place + length :]
        return text

    edits = st.lists(st.tuples(st.integers(0, 2000), st.integers(0, 6), st.sampled_from(words)), max_size=4)
    return st.builds(edit, st.sampled_from(texts), edits)


ODD = [
    "",
    "0",
    "-1",
    "1e308",
    "-1e999",
    "1e-320",
    "nan",
    "inf",
    "9" * 30,
    "\N{SUPERSCRIPT TWO}",
    "\x1b",
    "é",
    " ",
    "\n",
    ",",
]
TABLES = [
    "delay_ns,power_db,k_db\n0,0,3\n30.5,-1.5,\n",
    "Tap;Delay;Power;Fading\n;ns;dB;\n1;0;-0,2;LOS path\n;;-13;Rayleigh\n",
    "snapshot rx delay_ns real imag\n0 0 0 1 0\n0 0 2 1 0\n1 0 0 -1 0\n", "time_s,gain_db\n0,-3\n1.1,-9\n2,\n4,0\n",
    "gain_db\n-1\n\n-3\n",
]  # fmt: skip


@settings(max_examples=400)
@given(damaged(TABLES, [*ODD, ";", "\t", '"', "#", "\r", "\n\n", "los", "k"]))
def test_tables(tmp_path_factory, text):
    path = tmp_path_factory.getbasetemp() / "fuzzed.csv"
    path.write_text(text)
    for read in (wb.read_profile, wb.read_responses, wb.read_trace, lambda path: wb.read_trace(path, 0, "gain", 0.5)):
        accepted_or_refused(lambda read=read: read(path))


@st.composite
def stage_texts(draw):
    starts = ["tdl:eva", "uwb:4a-cm1", "body:rician-2g4", "body:4g5", "fritchman:preset", "awgn:snr_db=1"]
    starts += ["path-loss:p1411-rooftop-urban,center_freq_hz=2e9,distance_m=99", "scenario:s4-2g4,distance_m=0.3"]
    start = draw(st.sampled_from(starts))
    values = st.sampled_from([*ODD, "2", "true", "[]", "[1]", "[[0,1]]", "[[1],[1,2]]", "[[[[[[1", "1j", "'", "1e9"])
    names = st.sampled_from([name for name in KINDS[start.partition(":")[0]].SETTINGS if name != "seed"])
    return start + "".join(
        f",{name}={value}" for name, value in draw(st.dictionaries(names, values, max_size=2)).items()
    )


@settings(max_examples=400)
@given(stage_texts())
def test_stage_text(text):
    def use():
        chain = build_chain([parse_stage(text)], 1e6, seed=1)
        assert np.isfinite(chain.process(np.ones((chain.num_tx or 1, 40)))).all()

    accepted_or_refused(use)


LINK_FILES = [
    path.read_text().partition("format")[2].join(["format", ""]) for path in sorted(ROOT.glob("examples/*.yml"))
]


@settings(max_examples=400)
@given(
    damaged(
        LINK_FILES,
        [*ODD, "[", "]", "{", "}", ": ", "- ", "*steady", "&x ", "<<: ", "!!int ", "? ", "~", "self", "---\n"],
    )
)
def test_link_files(tmp_path_factory, text):
    path = tmp_path_factory.getbasetemp() / "fuzzed.yml"
    path.write_text(text)
    accepted_or_refused(lambda: Network(path))


@settings(max_examples=500)
@given(
    st.integers(0, 3),
    st.lists(st.sampled_from([bytes([k]) for k in (*range(15), 255)] + [bytes(4), bytes(8)])),
    st.booleans(),
)
def test_wire_headers(count, parts, pass_tags):
    accepted_or_refused(
        lambda: wire.decode(struct.pack("=HBQQ", 0x5FF0, 1, 0, count) + bytes(8) + b"".join(parts), pass_tags)
    )


VALUES = st.sampled_from([0, 1, 7, -1, 2**70, 0.5, "x", None, [], {}, True])
KEYS = [
    "sample_start",
    "sample_count",
    "header_bytes",
    "global_index",
    "frequency",
    "offset",
    "trailing_bytes",
    "num_channels",
]
PART = st.dictionaries(st.sampled_from([f"core:{key}" for key in KEYS]), VALUES, max_size=2)


@settings(max_examples=200)
@given(PART, st.lists(PART, max_size=2), st.lists(PART, max_size=1))
def test_sigmf_metadata(tmp_path_factory, top, captures, annotations):
    path = tmp_path_factory.getbasetemp() / "fuzzed.sigmf-meta"
    path.write_text(
        json.dumps({"global": {"core:datatype": "ri8", **top}, "captures": captures, "annotations": annotations})
    )
    path.with_suffix(".sigmf-data").write_bytes(bytes(21))

    def use():
        with open_recording(path) as recording:
            assert recording.segments() and sum(piece.shape[1] for piece in recording.pieces()) == recording.count

    accepted_or_refused(use)
