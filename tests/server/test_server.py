"""The server as a real process, between real peers."""

import json
import signal

import numpy as np
import pytest
import zmq

from bench import cell
from gnuradio import blocks, gr, zeromq
from helpers import Greeter, error_db, finish, free_address, noise, wait_until
from srsran_stand_in import transmitted
from wbanchan import Network
from wbanchan.radios import ofdm
from wbanchan.server import wire
from wbanchan.server.stations import MAX_BACKLOG

COUNT = 300_000


@pytest.mark.parametrize(("threads", "server_first"), [(1, True), (2, False)])
def test_a_base_station_and_two_ues_in_lock_step_with_a_schedule(bench, threads, server_first):
    change = {"at_sample": 100_001, "target": "ue1-enb", "set": {"profile": "etu"}}
    document = {**cell("ue1", "ue2"), "threads": threads, "schedule": [change]}
    if server_first:
        bench.serve_file(document)
    radios = [bench.radio(document, name, COUNT, seed) for seed, name in enumerate(document["nodes"])]
    if not server_first:
        bench.serve_file(document)
    assert [radio.wait(120) for radio in radios] == [0, 0, 0]

    twin, sent = (
        Network(document),
        {name: transmitted(COUNT, seed) for seed, name in enumerate(document["nodes"])},
    )
    for name, node in twin.nodes.items():
        total = 0
        for link in (link for link in twin.links.values() if link.target == name):
            early = link.chain.process(sent[link.source][:100_001])
            link.chain.update(**(change["set"] if link.name == "ue1-enb" else {}))
            total = total + np.append(early, link.chain.process(sent[link.source][100_001:]))
        assert error_db(bench.received(name), node.noise.process(total)) < -100


def test_a_stalled_peer_is_named_and_loses_nothing(bench):
    document = cell("ue", stages=[], noise_dbfs=None)
    bench.serve_file(document)
    enb = bench.radio(document, "enb", 10 * COUNT, 1)
    wait_until(lambda: "waiting for ue to send" in bench.log)
    ue = bench.radio(document, "ue", 10 * COUNT, 2)
    wait_until(lambda: bench.samples("enb") > 0)
    ue.send_signal(signal.SIGSTOP)
    wait_until(lambda: any(wait.startswith("ue to") for wait in bench.status()["waiting_for"]))
    ue.send_signal(signal.SIGCONT)
    assert enb.wait(120) == ue.wait(120) == 0
    assert np.array_equal(bench.received("enb"), transmitted(10 * COUNT, 2))
    assert np.array_equal(bench.received("ue"), transmitted(10 * COUNT, 1))


def test_an_optional_ue_may_be_late_die_and_come_back(bench):
    document = cell("ue", stages=[], noise_dbfs=None, optional=True, timeout_s=3)
    bench.serve_file(document)
    bench.radio(document, "enb", 10**9, 1)
    wait_until(lambda: bench.samples("enb") > COUNT)
    ue = bench.radio(document, "ue", 10**9, 2)
    wait_until(lambda: bench.samples("ue") > COUNT)
    ue.kill()
    wait_until(lambda: "gave up waiting for ue" in bench.log)
    alone_from = bench.samples("enb")
    wait_until(lambda: bench.samples("enb") > alone_from + 2 * MAX_BACKLOG)
    assert bench.radio(document, "ue", COUNT, 3).wait(120) == 0 and bench.received("ue").any()


def test_a_required_peer_that_dies_can_restart(bench):
    document = cell("ue", stages=[], noise_dbfs=None)
    document["links"].pop()
    bench.serve_file(document)
    with (
        zmq.Context() as context,
        wire.open_socket(context, zmq.REQ, document["nodes"]["ue"]["rx"], False, rcvtimeo=30_000) as reader,
    ):
        for answers in (False, True):  # the first one dies holding the server's request
            with (
                zmq.Context() as own,
                wire.open_socket(
                    own, zmq.REP, document["nodes"]["enb"]["tx"], True, rcvtimeo=30_000, linger=5000
                ) as enb,
            ):
                assert enb.recv() == b"\xff"
                if answers:
                    enb.send(noise(7).tobytes())
        reader.send(b"\x00")
        assert reader.recv() == noise(7).tobytes()


@pytest.mark.parametrize(
    ("pattern", "sink", "source", "tags"),
    [("req-rep", "rep", "req", False), ("push-pull", "push", "pull", True), ("pub-sub", "pub", "sub", False)],
)
def test_the_ofdm_modem_over_stock_blocks(bench, pattern, sink, source, tags):
    tx, rx, packets = free_address(), free_address(), ofdm.random_packets(40, np.random.default_rng(0))
    stages = ["--channel", "tdl:epa,k_factors=[10]", "--channel", "awgn:snr_db=40", "--seed", 1]
    bench.serve(
        "--tx",
        tx,
        "--rx",
        rx,
        "--sample-rate",
        "3.84e6",
        "--pattern",
        pattern,
        "--control",
        bench.control,
        *stages,
        *["--pass-tags"] * tags,
    )
    receiver, sender = gr.top_block(), gr.top_block()
    from_server = getattr(zeromq, f"{source}_source")(8, 1, rx, 100, tags)
    collected = ofdm.connect_receiver(receiver, from_server)
    greeter = Greeter(is_heard=lambda: sink != "pub" or from_server.nitems_written(0) > 0)
    sender.connect(
        ofdm.connect_transmitter(sender, packets),
        greeter,
        blocks.throttle(8, 2e5),
        getattr(zeromq, f"{sink}_sink")(8, 1, tx, 100, tags),
    )
    receiver.start()
    sender.start()
    wait_until(lambda: ofdm.count_received(packets, collected) == 40)
    sent = 40 * ofdm.PACKET_SAMPLES + ofdm.PAD_SAMPLES
    wait_until(lambda: sent <= bench.samples("receiver") <= sent + greeter.greetings)
    for graph in (sender, receiver):
        graph.stop()
        finish(graph)


@pytest.mark.parametrize("stop_signal", [signal.SIGINT, signal.SIGTERM])
def test_two_antennas_bounded_queues_control_and_a_clean_stop(bench, cli, stop_signal):
    tx, rx = [free_address(), free_address()], [free_address(), free_address()]
    nodes = {
        "a": {"tx": tx, "pattern": "push-pull"},
        "b": {"rx": rx, "pattern": "push-pull", "noise_dbfs": -200, "limit": 0.5},
    }
    bench.serve_file(
        {
            "sample_rate": 1e6,
            "nodes": nodes,
            "links": [{"from": "a", "to": "b", "stages": ["path-loss:none,ramp_s=1e-6"]}],
        }
    )
    assert "from sample 0" in cli("ctl", "a-b", "gain_db=-20", "--control", bench.control)
    cli("ctl", "a-b", "gain_db=loud", "--control", bench.control, refused="gain_db='loud'")
    cli("ctl", "a-c", "gain_db=1", "--control", bench.control, refused="did you mean 'a-b'")
    with zmq.Context() as context:
        with wire.open_socket(context, zmq.REQ, bench.control, False) as asker:
            for request in (b"\x80\x04N.", b"[]", b'{"command": "set", "target": "a-b", "settings": {"self": 1}}'):
                asker.send(request)
                assert asker.recv_json()["ok"] is False
        senders = [wire.open_socket(context, zmq.PUSH, address, True, sndhwm=2, sndtimeo=1000) for address in tx]
        senders[0].send(b"odd")
        sent = 0
        with pytest.raises(zmq.Again):
            for sent in range(1000):  # noqa: B007
                senders[0].send(np.full(50_000, 1, np.complex64))
                senders[1].send(np.full(50_000, 10j, np.complex64))
        assert bench.status()["nodes"]["a"]["tx"]["queued"] <= MAX_BACKLOG + 50_000
        assert bench.status()["waiting_for"][0].startswith("b to read")
        readers = [wire.open_socket(context, zmq.PULL, address, False, rcvtimeo=30_000) for address in rx]
        for _ in range(sent):
            for reader, level in zip(readers, (0.1, 0.5j)):
                assert np.allclose(np.frombuffer(reader.recv(), np.complex64), np.full(50_000, level))
        status = json.loads(cli("ctl", "--json", "--control", bench.control))["nodes"]
        assert status["b"]["rx"]["clipped"] == status["b"]["rx"]["samples"] == 50_000 * sent
        assert status["a"]["tx"]["bad_messages"] == {"partial sample, antenna 0": 1} and "Clipped" in cli(
            "ctl", "--control", bench.control
        )
        context.destroy()
    bench.server.send_signal(stop_signal)
    assert bench.server.wait(5) == 0 and bench.log.endswith("Stopped\n")
