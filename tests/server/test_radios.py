"""A radio that echoes the downlink 4 ms later must be heard at exactly 4 ms, however it comes and goes."""

import json
import signal
import socket

import numpy as np
import pytest
import zmq

from bench import cell
from helpers import free_address, wait_until
from srsran_stand_in import RING
from wbanchan.server import control, wire
from wbanchan.server.stations import MAX_BACKLOG

ENOUGH = 200_000


class Cell:
    def __init__(self, bench, *ues, **options):
        self.bench, self.file = bench, bench.folder / "counts.json"
        self.document = {**cell(*ues, stages=[], noise_dbfs=None, **options), "sample_rate": 1.92e6}
        bench.serve_file(self.document)
        self.base_station = bench.stand_in(self.document, "enb", "base-station", self.file)

    def counts(self):
        return json.loads(self.file.read_text()) if self.file.exists() else {"real": 0, "imag": 0, "samples": 0}

    def join(self, name, part, after_s=0.0):
        return self.bench.stand_in(self.document, name, "echo", part, after_s)

    def wait_for_more(self, key, more=ENOUGH):
        goal = self.counts()[key] + more
        wait_until(lambda: self.counts().get("mistimed") or self.counts()[key] > goal, 40)
        assert self.counts()["mistimed"] == 0


@pytest.mark.parametrize("optional", [True, False])
def test_a_late_starter_that_is_killed_and_restarted_at_once(bench, optional):
    test = Cell(bench, "ue", optional=optional)
    if optional:
        test.wait_for_more("samples")
    for after_s in (1.5, 0, 1.5, 0):
        ue = test.join("ue", "real", after_s)
        test.wait_for_more("real")
        ue.kill()
        ue.wait()


def test_a_second_ue_and_one_that_sleeps_until_its_ring_is_full(bench):
    test = Cell(bench, "ue1", "ue2", optional=True, timeout_s=0.5)
    test.join("ue1", "real")
    test.wait_for_more("real")
    second = test.join("ue2", "imag", 1.5)
    test.wait_for_more("imag")
    second.send_signal(signal.SIGSTOP)
    test.wait_for_more("real", RING + 2 * MAX_BACKLOG)
    second.send_signal(signal.SIGCONT)
    test.wait_for_more("imag")
    test.wait_for_more("real")


def test_a_closed_socket_ends_the_wait_but_a_stranger_does_not(bench):
    test = Cell(bench, "ue", optional=True, timeout_s=1000)
    ue = test.join("ue", "real")
    test.wait_for_more("real")
    socket.create_connection(("127.0.0.1", int(test.document["nodes"]["ue"]["rx"].rpartition(":")[2]))).close()
    test.wait_for_more("real")
    assert "gave up" not in bench.log
    ue.kill()
    test.wait_for_more("samples", 2 * MAX_BACKLOG)


def test_the_base_station_restarts(bench):
    test = Cell(bench, "ue")
    test.join("ue", "real")
    test.wait_for_more("real")
    test.base_station.kill()
    test.base_station.wait()
    test.file.unlink()
    bench.stand_in(test.document, "enb", "base-station", test.file)
    wait_until(lambda: test.counts()["real"] > ENOUGH)
    assert test.counts()["mistimed"] <= 2 * 4 * 1920  # the echoes of its former self, which were on the air


def one_link(stage, **receiver):
    nodes = {
        "a": {"tx": free_address(), "pattern": "push-pull"},
        "b": {"rx": free_address(), "pattern": "push-pull", **receiver},
    }
    return {"sample_rate": 1e6, "nodes": nodes, "links": [{"from": "a", "to": "b", "stages": [stage]}]}


def test_only_what_was_clipped_counts_as_clipped_and_doubts_reach_the_client(bench, cli):
    document = one_link("tdl:flat,k_factors=[1e9],keep_filter_delay=true", noise_dbfs=float("-inf"))
    bench.serve_file(document)
    with (
        zmq.Context() as context,
        wire.open_socket(context, zmq.PUSH, document["nodes"]["a"]["tx"], True) as sender,
        wire.open_socket(context, zmq.PULL, document["nodes"]["b"]["rx"], False, rcvtimeo=30_000) as reader,
    ):
        sender.send(np.full(1016, 500, np.complex64))
        assert np.allclose(np.frombuffer(reader.recv(), np.complex64)[16:], 500, rtol=1e-3)
    state = bench.status()["nodes"]["b"]["rx"]
    assert (state["clipped"], state["over_full_scale"], state["noise_dbfs"]) == (0, 1000, None)
    assert "earlier k_factors" in cli("ctl", "a-b", "profile=eva", "--control", bench.control)
    assert "Warning" not in cli("ctl", "a-b", "k_factors=null", "--control", bench.control)
    assert "k_factors" not in bench.status()["links"]["a-b"][0]


def test_a_costly_channel_leaves_the_control_socket_answered(bench):
    """One message is minutes of work, so an answer within the time-out shows that it was cut up."""
    document = one_link("uwb:4a-cm8,block_len=1")
    bench.serve_file(document)
    with zmq.Context() as context:
        sender = wire.open_socket(context, zmq.PUSH, document["nodes"]["a"]["tx"], True)
        reader = wire.open_socket(context, zmq.PULL, document["nodes"]["b"]["rx"], False)
        sender.send(np.ones(65536, np.complex64))
        wait_until(lambda: bench.samples("b") > 0)
        assert control.ask(bench.control, {"command": "status"}, 20)["nodes"]["b"]["rx"]["samples"] < 65536
        bench.server.send_signal(signal.SIGHUP)
        assert bench.server.wait(20) == 0
        sender.close(), reader.close()
