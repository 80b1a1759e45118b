"""`wbanchan serve` against a bare pyzmq relay, in lock step with messages of 1 ms, by the CPU time of its process."""

import contextlib
import itertools
import multiprocessing
import socket
import threading
import time
import urllib.request
from pathlib import Path

import numpy as np
import zmq

from timing import header, in_turns, process_timer, resident_mb, row
from wbanchan import Network
from wbanchan.server.loop import Server
from wbanchan.server.page.app import Page
from wbanchan.server.page.guard import Address

GAIN, EVA = ["path-loss:none,gain_db=-3"], ["tdl:eva,doppler_hz=70"]
PAIR = [(0, 1), (1, 0)]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def link_file(sample_rate, pairs, stages):
    nodes = {
        f"n{k}": {side: f"tcp://127.0.0.1:{free_port()}" for side in ("tx", "rx")} for k in range(np.max(pairs) + 1)
    }
    for node in nodes.values() if stages is EVA else ():
        node["noise_dbfs"] = -40
    links = [{"from": f"n{source}", "to": f"n{target}", "stages": stages} for source, target in pairs]
    return {"sample_rate": sample_rate, "seed": 1, "nodes": nodes, "links": links}


def relay(document):
    """Each direction asks its transmitter, and hands the reply to its receiver unread."""
    context, poller, onward = zmq.Context(), zmq.Poller(), {}
    for link in document["links"]:
        source, target = context.socket(zmq.REQ), context.socket(zmq.REP)
        source.connect(document["nodes"][link["from"]]["tx"])
        target.bind(document["nodes"][link["to"]]["rx"])
        source.send(b"\xff")
        poller.register(source, zmq.POLLIN)
        onward[source] = target
    while True:
        for source, _ in poller.poll():
            frame = source.recv(copy=False)
            source.send(b"\xff")
            onward[source].recv()
            onward[source].send(frame, copy=False)


def serve(document, page_port=None):
    with Server(Network(document)) as server, contextlib.ExitStack() as stack:
        if page_port:
            server.on_tick.append(stack.enter_context(Page(server, Address("127.0.0.1", page_port, None))).attend)
        server.run()


class Radios:
    """Every node, with the broker in a process of its own between them."""

    def __init__(self, stack, broker, document, *arguments):
        context, self.document, self.length = zmq.Context(), document, round(document["sample_rate"] / 1000)
        stack.callback(context.destroy, 0)
        self.message = np.random.default_rng(0).normal(0, 0.1, 2 * self.length).astype(np.float32).tobytes()
        self.tx, self.rx = ([context.socket(kind) for _ in document["nodes"]] for kind in (zmq.REP, zmq.REQ))
        for tx, rx, node in zip(self.tx, self.rx, document["nodes"].values()):
            tx.bind(node["tx"])
            rx.connect(node["rx"])
        self.broker = multiprocessing.get_context("spawn").Process(target=broker, args=(document, *arguments))
        self.broker.start()
        stack.callback(self.broker.kill)
        self.exchange(50)

    def exchange(self, count):
        for _ in range(count):
            for tx, rx in zip(self.tx, self.rx):
                rx.send(b"\xff")
                tx.recv()
                tx.send(self.message, copy=False)
            for rx in self.rx:
                assert len(rx.recv(copy=False)) == len(self.message)

    def cpu_s(self):
        """Of all the broker's threads, ZeroMQ's too."""
        tasks = Path(f"/proc/{self.broker.pid}/task").glob("*/schedstat")
        return sum(int(task.read_text().split()[0]) for task in tasks) / 1e9

    def cost_us(self, count=300, clock=None):
        """Of each millisecond of signal."""
        clock = clock or self.cpu_s
        start = clock()
        self.exchange(count)
        return 1e6 * (clock() - start) / count


def against_the_relay(sample_rate):
    with contextlib.ExitStack() as stack:
        cases = [(relay, GAIN), (serve, GAIN), (serve, EVA)]
        radios = [Radios(stack, broker, link_file(sample_rate, PAIR, stages)) for broker, stages in cases]
        rate = process_timer(Network(radios[2].document), radios[2].length)
        bare, gain, eva, alone = in_turns(*(each.cost_us for each in radios), lambda: 1e3 * sample_rate / rate())
        row(f"{sample_rate / 1e6:g}", bare, gain, gain / bare, eva, alone, eva / (bare + alone))


def capacity(name, pairs):
    with contextlib.ExitStack() as stack:
        radios = Radios(stack, serve, link_file(23.04e6, pairs, EVA))
        (cost_us,) = in_turns(lambda: radios.cost_us(100), turns=7)
        row(name, len(pairs), cost_us, len(pairs) * 23040 / cost_us, len(pairs) * 2000 / cost_us)


@contextlib.contextmanager
def watching(port):
    """Asks as the page does: again as soon as it has its answer."""
    done = threading.Event()

    def ask():
        while not done.is_set():
            urllib.request.urlopen(f"http://127.0.0.1:{port}/api/view?link=n0-n1&node=n1").read()

    (thread := threading.Thread(target=ask)).start()
    yield
    done.set()
    thread.join()


def page_and_rest():
    with contextlib.ExitStack() as stack:
        radios = Radios(stack, serve, link_file(23.04e6, PAIR, EVA), port := free_port())

        def watched_us():
            with watching(port):
                return radios.cost_us(1000)

        closed, opened = in_turns(lambda: radios.cost_us(1000), watched_us, turns=25)
        start, _ = radios.cpu_s(), time.sleep(5)
        header("An open page costs", "Idle, share of a core", "Resident MB now", "After 10^9 more samples")
        idle, memory = (radios.cpu_s() - start) / 5, resident_mb(radios.broker.pid)
        radios.exchange(10**9 // (2 * radios.length))
        row(f"{1 - closed / opened:.1%}", f"{idle:.2%}", memory, resident_mb(radios.broker.pid))


if __name__ == "__main__":
    header(
        "MS/s", "Relay, us", "Plain gain", "Ratio", "EVA and noise", "`Network.process`", "Ratio to the two together"
    )
    against_the_relay(1.92e6)
    against_the_relay(23.04e6)
    header("EVA and noise at 23.04 MS/s", "Links", "us", "Links x MS/s a core", "Links in real time on two cores")
    for ues in (1, 4, 16):
        capacity(f"A base station and {ues} UEs", [pair for k in range(1, ues + 1) for pair in ((0, k), (k, 0))])
    capacity("A mesh of 8", list(itertools.permutations(range(8), 2)))
    page_and_rest()
