"""`wbanchan serve` against a bare pyzmq relay: one two-way link in lock step, in messages of 1 ms at 23.04 MS/s."""

import contextlib
import multiprocessing
import socket
import time

import numpy as np
import zmq

from timing import header, in_turns, resident_mb, row
from wbanchan import Network
from wbanchan.server.loop import Server

MESSAGE = np.random.default_rng(0).normal(0, 0.1, 2 * 23040).astype(np.float32).tobytes()


def free_address():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return f"tcp://127.0.0.1:{probe.getsockname()[1]}"


def relay(ends):
    """Each direction asks its transmitter, and hands the reply to its receiver unread."""
    context, poller, onward = zmq.Context(), zmq.Poller(), {}
    for (tx, _), (_, rx) in zip(ends, ends[::-1]):
        source, target = context.socket(zmq.REQ), context.socket(zmq.REP)
        source.connect(tx)
        target.bind(rx)
        source.send(b"\xff")
        poller.register(source, zmq.POLLIN)
        onward[source] = target
    while True:
        for source, _ in poller.poll():
            frame = source.recv(copy=False)
            source.send(b"\xff")
            onward[source].recv()
            onward[source].send(frame, copy=False)


def serve(ends, stages, noise_dbfs):
    nodes = {name: {"tx": tx, "rx": rx, "noise_dbfs": noise_dbfs} for name, (tx, rx) in zip("ab", ends)}
    links = [{"from": source, "to": target, "stages": stages} for source, target in ("ab", "ba")]
    with Server(Network({"sample_rate": 23.04e6, "seed": 1, "nodes": nodes, "links": links})) as server:
        server.run()


class Radios:
    """Both ends of the link, with the broker in a process of its own between them."""

    def __init__(self, stack, broker, *arguments):
        context = zmq.Context()
        stack.callback(context.destroy, 0)
        self.tx, self.rx = ([context.socket(kind) for _ in range(2)] for kind in (zmq.REP, zmq.REQ))
        ends = [(free_address(), free_address()) for _ in range(2)]
        for tx, rx, (tx_address, rx_address) in zip(self.tx, self.rx, ends):
            tx.bind(tx_address)
            rx.connect(rx_address)
        self.broker = multiprocessing.get_context("spawn").Process(target=broker, args=(ends, *arguments))
        self.broker.start()
        stack.callback(self.broker.kill)
        self.exchange(10)

    def exchange(self, count):
        for _ in range(count):
            for tx, rx in zip(self.tx, self.rx):
                rx.send(b"\xff")
                tx.recv()
                tx.send(MESSAGE, copy=False)
            for rx in self.rx:
                assert len(rx.recv(copy=False)) == len(MESSAGE)

    def rate(self, count=500):
        start = time.perf_counter()
        self.exchange(count)
        return count * 23040 / (time.perf_counter() - start)

    def latency_s(self):
        """Of one message, from sent to received, with both requests already waiting."""
        self.rx[1].send(b"\xff")
        self.tx[0].recv()
        time.sleep(0.0005)
        start = time.perf_counter()
        self.tx[0].send(MESSAGE, copy=False)
        self.rx[1].recv(copy=False)
        return time.perf_counter() - start


if __name__ == "__main__":
    with contextlib.ExitStack() as stack:
        brokers = {
            "bare pyzmq relay": Radios(stack, relay),
            "`serve`, no channel": Radios(stack, serve, [], None),
            "`serve`, EVA and noise": (eva := Radios(stack, serve, ["tdl:eva,doppler_hz=70"], -40)),
        }
        rates = in_turns(*(radios.rate for radios in brokers.values()))
        latencies_us = 1e6 * np.array([[radios.latency_s() for radios in brokers.values()] for _ in range(3000)])
        header("By the wall clock", "MS/s each way", "Share (target 70%)", "Latency, median, us", "99th percentile")
        for name, rate, each in zip(brokers, rates, latencies_us.T):
            row(name, rate / 1e6, f"{rate / rates[0]:.0%}", *np.quantile(each, [0.5, 0.99]).tolist())

        header("Samples through the server", "Resident MB")
        done = 0
        for goal in (10**8, 10**9, 10**10):
            eva.exchange((goal - done) // (2 * 23040))
            row(f"{(done := goal):.0e}", resident_mb(eva.broker.pid))
