"""A radio that follows srsRAN's ZeroMQ rules: python srsran_stand_in.py TX_ADDRESS RX_ADDRESS ROLE ARGUMENTS...

As srsRAN 4G does, it reads into a ring from the moment it opens, and may first send much later. Before each read it
pads its own transmit stream up to the end of that read and no further, so a broker that drops a sample, or waits for a
full block, stalls it. Both counts start at 0 with the process.
"""

import json
import sys
import threading
import time
from pathlib import Path

import numpy as np
import zmq

RING = 3_072_000
SUBFRAME = 1920
ECHO_DELAY = 4 * SUBFRAME


class Radio:
    def __init__(self, tx_address, rx_address):
        self.context = zmq.Context()
        self._tx, self._rx = self.context.socket(zmq.REP), self.context.socket(zmq.REQ)
        self._tx.bind(tx_address)
        self._rx.connect(rx_address)
        self._ring, self._changed = bytearray(), threading.Condition()
        self.sent = self.read_count = 0
        threading.Thread(target=self._fill_ring, daemon=True).start()

    def _fill_ring(self):
        while True:
            self._rx.send(b"\xff")
            reply = self._rx.recv()
            assert 0 < len(reply) <= 8 * 614_400
            with self._changed:
                self._changed.wait_for(lambda: len(self._ring) <= 8 * RING)
                self._ring += reply
                self._changed.notify_all()

    def send(self, samples):
        assert len(self._tx.recv()) == 1, "a request must be one byte"
        self._tx.send(samples.astype(np.complex64).tobytes())
        self.sent += len(samples)

    def wait_until_the_last_reply_is_taken(self):
        """The server asks again only once it has the reply."""
        assert self._tx.poll(60_000), "the server never asked again"

    def read(self, count):
        if self.sent < self.read_count + count:
            self.send(np.zeros(self.read_count + count - self.sent))
        with self._changed:
            self._changed.wait_for(lambda: len(self._ring) >= 8 * count)
            samples = np.frombuffer(bytes(self._ring[: 8 * count]), np.complex64)
            del self._ring[: 8 * count]
            self._changed.notify_all()
        self.read_count += count
        return samples


def transmitted(stop, seed, start=0):
    """Bursts of a chirp, with the zeros of padding between them."""
    n = np.arange(start, stop)
    return (0.1 * np.exp(1e-4j * (seed + 1) * (n % 99_991) ** 2) * (n % 5000 < 3000)).astype(np.complex64)


def exchange(radio, count, seed, output):
    """Send and read in odd sizes, and save what was read."""
    count, seed, sizes, pieces = int(count), int(seed), np.random.default_rng(int(seed)), []
    while radio.read_count < count:
        end = min(radio.read_count + int(sizes.choice([1, 777, 1920, 23041])), count)
        while radio.sent < end:
            radio.send(transmitted(min(end, radio.sent + int(sizes.choice([3, 5001, 100_000]))), seed, radio.sent))
        pieces.append(radio.read(end - radio.read_count))
        del pieces[:-10_000]
    np.save(output, np.concatenate(pieces))
    radio.wait_until_the_last_reply_is_taken()


def echo(radio, part, start_after_s):
    """A UE that sends the real or the imaginary part of what it hears, 4 ms later."""
    time.sleep(float(start_after_s))
    while True:
        heard = radio.read(SUBFRAME)
        if (gap := radio.read_count - SUBFRAME + ECHO_DELAY - radio.sent) > 0:
            radio.send(np.zeros(gap))
        radio.send(heard.real if part == "real" else 1j * heard.imag)


def stamp(start, stop):
    n = np.arange(start, stop)
    return (n % 65521 + 1) / 65536 * (n >= 0)


def base_station(radio, output):
    """Send each sample's own number, and count the echoes that come at exactly 4 ms, and at any other time."""
    counts, saved_at = {"real": 0, "imag": 0, "mistimed": 0, "samples": 0}, 0
    while True:
        radio.send(stamp(radio.sent, radio.read_count + ECHO_DELAY) * (1 + 1j))
        heard = radio.read(SUBFRAME)
        due = stamp(radio.read_count - SUBFRAME - ECHO_DELAY, radio.read_count - ECHO_DELAY)
        for name, part in (("real", heard.real), ("imag", heard.imag)):
            counts[name] += int(np.sum((part == due) & (part != 0)))
            counts["mistimed"] += int(np.sum((part != due) & (part != 0)))
        if time.monotonic() - saved_at > 0.02:
            saved_at, counts["samples"] = time.monotonic(), radio.read_count
            Path(f"{output}.new").write_text(json.dumps(counts))
            Path(f"{output}.new").replace(output)


if __name__ == "__main__":
    roles = {"exchange": exchange, "echo": echo, "base-station": base_station}
    roles[sys.argv[3]](Radio(*sys.argv[1:3]), *sys.argv[4:])
