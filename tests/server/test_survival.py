"""Nothing that a peer sends ends the server, and a recording outlives it, however it ends."""

import contextlib
import json
import resource
import signal
import socket

import numpy as np
import pytest
import yaml
import zmq

from helpers import WBANCHAN, free_address, noise, run, wait_until
from wbanchan.io.recordings.growing import GrowingRecording
from wbanchan.io.recordings.reading import open_recording
from wbanchan.server import control
from wbanchan.server.ports import Port
from wbanchan.server.wire import open_socket

PIECE = 1000
X = noise(20 * PIECE)[0]
STRAY = [
    b"GET / HTTP/1.1\r\nHost: 127.0.0.1\r\nAccept: */*\r\n" + b"X-Padding: 0123456789\r\n" * 40 + b"\r\n",
    b"\x01\x00\x09\x00" + bytes(8),  # whole frames of ZMTP 1.0, the second with one sample
    b"\xff" + bytes(8) + b"\x7f\x01\x03" + b"\x00\x00\x00\x08" + bytes(8),  # ZMTP 2.0
    b"\xff" + bytes(8) + b"\x7f\x03\x00NULL" + bytes(48) + noise(40).tobytes(),  # a true greeting, and then nonsense
]


@pytest.fixture
def context():
    made = zmq.Context()
    made.rcvtimeo, made.sndtimeo, made.linger = 60_000, 60_000, 0
    yield made
    made.destroy()


def link_file(bench, pattern="push-pull", **receiver):
    nodes = {
        "a": {"tx": free_address(), "pattern": "push-pull", "bind_tx": True},
        "b": {"rx": free_address(), "pattern": pattern, **receiver},
    }
    document = {"sample_rate": 1e6, "control": bench.control, "nodes": nodes, "links": [{"from": "a", "to": "b"}]}
    (bench.folder / "links.yml").write_text(yaml.dump(document))
    return bench.folder / "links.yml", nodes["a"]["tx"], nodes["b"]["rx"]


class Ends:
    """A sender and a receiver."""

    def __init__(self, context, tx, rx, pattern="push-pull"):
        self.sender, self.receiver = (
            context.socket(zmq.PUSH),
            context.socket(zmq.PULL if "-pull" in pattern else zmq.REQ),
        )
        self.sender.connect(tx)
        self.receiver.connect(rx)

    def carry(self, x):
        self.sender.send(x.tobytes())
        heard = b""
        while len(heard) < x.nbytes:
            if self.receiver.type == zmq.REQ:
                self.receiver.send(b"\xff")
            heard += self.receiver.recv()
        return np.frombuffer(heard, np.complex64)


def send_as_a_stranger(address, stray):
    """Return once the other end has closed the connection."""
    with socket.create_connection(("127.0.0.1", int(address.rpartition(":")[2])), 60) as stranger:
        stranger.sendall(stray)
        with contextlib.suppress(ConnectionResetError):
            while stranger.recv(4096):
                pass


def recorded(path):
    with open_recording(path, None, None, None) as recording:
        return np.hstack([np.zeros((recording.format.channels, 0)), *recording.pieces()])


@pytest.mark.parametrize("pattern", ["srsran", "push-pull"])
def test_stray_bytes_cost_no_sample(bench, context, pattern):
    path, tx, rx = link_file(bench, pattern)
    bench.serve(path)
    ends = Ends(context, tx, rx, pattern)
    for stray, x in zip(STRAY, np.split(X, len(STRAY))):
        for address in (tx, rx, bench.control):
            send_as_a_stranger(address, stray)
        assert np.array_equal(ends.carry(x), x)
    assert bench.status()["nodes"]["a"]["tx"]["samples"] == len(X)


@pytest.mark.parametrize("stray", STRAY[:2])
def test_a_stranger_that_leaves_is_not_taken_for_the_peer(context, stray):
    address = free_address()
    port = Port(open_socket(context, zmq.PUSH, address, bind=True))
    peer = context.socket(zmq.PULL)
    peer.connect(address)
    port.socket.send(b"the handshake is over once this has come")
    peer.recv()
    send_as_a_stranger(address, stray)
    assert not port.peer_has_left()
    peer.close()
    wait_until(port.peer_has_left)


def test_a_message_that_is_no_request_does_not_hang_the_control_socket(bench, context):
    bench.serve(link_file(bench)[0])
    dealer = context.socket(zmq.DEALER)
    dealer.connect(bench.control)
    dealer.send(b"no envelope")
    dealer.poll(300)  # so that the server has most likely met it alone
    assert bench.status()["ok"]


def test_a_fault_in_a_command_is_answered():
    reply = control.answer(b'{"command": "set", "settings": {}}', dict, lambda *_: 10.0**400)
    assert "OverflowError" in json.loads(reply)["error"]


def test_ctl_gives_the_noise_where_it_gives_the_level(bench, context, cli):
    path, tx, rx = link_file(bench, noise_dbfs=-60, rx_gain_db=40)
    bench.serve(path)
    Ends(context, tx, rx).carry(0 * X)
    state = bench.status()["nodes"]["b"]["rx"]
    assert state["noise_dbfs"] == pytest.approx(-20) == pytest.approx(state["level_dbfs"], abs=5 * 4.34 / 64)
    assert " -20.0 " in cli("ctl", "--control", bench.control)


@pytest.mark.parametrize(("name", "after_a_kill"), [("heard", "heard"), ("heard.sigmf", "heard.unfinished")])
def test_a_recording_is_readable_after_a_kill_and_whole_after_a_stop(bench, context, name, after_a_kill):
    path, tx, rx = link_file(bench)
    for number, ending in enumerate((signal.SIGKILL, signal.SIGTERM)):
        bench.serve(path, f"--record=b={bench.folder / name}")
        ends = Ends(context, tx, rx)
        heard = np.hstack([ends.carry(x) for x in np.split(X * (1 + number), 20)])
        bench.server.send_signal(ending)
        bench.server.wait(60)
        ends.sender.close()
        ends.receiver.close()
        whole = name if "." in name else f"{name}.sigmf-meta"
        assert np.array_equal(recorded(bench.folder / [f"{after_a_kill}.sigmf-meta", whole][number])[0], heard)
    assert ("left from a run that did not end" in bench.log) == ("unfinished" in after_a_kill)
    assert not list(bench.folder.glob(".*")) + list(bench.folder.glob("*unfinished*"))


def earlier_recording(folder):
    recording = GrowingRecording(folder / "heard.sigmf-meta", 1, 1e6, [])
    recording.append(X[None], {})
    recording.finish()
    return recording.meta_path


def test_a_start_that_fails_or_hears_nothing_keeps_the_last_recording(bench):
    path, earlier = link_file(bench)[0], earlier_recording(bench.folder)
    with socket.create_server(("127.0.0.1", 0)) as busy:
        page = f"127.0.0.1:{busy.getsockname()[1]}"
        assert run(*WBANCHAN, "serve", path, f"--record=b={earlier}", "--web", page, ok=False).returncode
    bench.serve(path, f"--record=b={earlier}", f"--record=a.tx={bench.folder / 'sent'}")
    bench.server.terminate()
    assert bench.server.wait(60) == 0 and "still holds an earlier recording" in bench.log
    assert np.array_equal(recorded(earlier)[0], X) and recorded(bench.folder / "sent.sigmf-meta").size == 0


def test_a_full_disk_keeps_what_was_written(bench, context):
    """A limit on the size of files fails a write part of the way through, as a full disk does."""
    path, tx, rx = link_file(bench)
    bench.serve(path, f"--record=b={bench.folder / 'heard'}")
    ends = Ends(context, tx, rx)
    pieces = np.split(X, 20)
    ends.carry(pieces[0])
    resource.prlimit(bench.server.pid, resource.RLIMIT_FSIZE, (5 * PIECE * 8 + 1003,) * 2)
    for x in pieces[1:5]:
        ends.carry(x)
    ends.sender.send(pieces[5].tobytes())
    wait_until(lambda: bench.server.poll() is not None)
    assert bench.server.returncode == 1 and "what was recorded is in" in bench.log and "Traceback" not in bench.log
    assert np.array_equal(recorded(bench.folder / "heard.sigmf-meta")[0], X[: 5 * PIECE])


@pytest.mark.parametrize("other", ["heard", "heard.sigmf-data", "folder/../heard.sigmf-meta"])
def test_two_recordings_cannot_share_a_file(bench, cli, other):
    (bench.folder / "folder").mkdir()
    cli("serve", link_file(bench)[0], "--record=b=heard", f"--record=a.tx={other}", refused="two recordings")
    assert not list(bench.folder.glob("*heard*"))


def test_an_unfinished_recording_has_its_gaps_and_may_end_within_a_sample(tmp_path):
    recording, x = GrowingRecording(tmp_path / "live.sigmf-meta", 3, 1e6, []), noise(200, 3)
    recording.append(x[:, :100], {"core:global_index": 0})
    recording.append(x[:, 100:], {"core:global_index": 86_400 * 10**6})
    recording.save_captures()
    with recording.data_path.open("ab") as data:
        data.write(bytes(16))
    with open_recording(recording.meta_path, None, None, None) as read:
        assert read.segments()[1].lost_before == 86_400 * 10**6 - 100
    assert np.array_equal(recorded(recording.meta_path), x)
    recording.finish()
