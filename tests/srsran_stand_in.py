"""A radio that follows srsRAN's ZeroMQ rules: python srsran_stand_in.py TX_ADDRESS RX_ADDRESS SAMPLES SEED OUTPUT.npy

It reads in odd sizes. Before each read it pads its own transmit stream up to the end of that read and no further, so a
broker that drops a sample, or waits for a full block, stalls it.
"""

import sys
from collections import deque

import numpy as np
import zmq


def transmitted(stop, seed, start=0):
    """Bursts of a chirp, with the zeros of padding between them."""
    n = np.arange(start, stop)
    return (0.1 * np.exp(1e-4j * (seed + 1) * (n % 99_991) ** 2) * (n % 5000 < 3000)).astype(np.complex64)


def main(tx_address, rx_address, count, seed, output):
    context, sizes = zmq.Context(), np.random.default_rng(seed)
    tx, rx, poller = context.socket(zmq.REP), context.socket(zmq.REQ), zmq.Poller()
    tx.bind(tx_address)
    rx.connect(rx_address)
    poller.register(tx, zmq.POLLIN)
    poller.register(rx, zmq.POLLIN)
    pieces = deque(maxlen=10_000)
    received, sent, read_end, asked = 0, 0, 0, False
    rx.send(b"\xff")
    while received < count or sent < count:
        if received >= read_end:
            read_end = min(read_end + int(sizes.choice([1, 777, 1920, 23041])), count)
        if asked and sent < read_end:
            stop = min(read_end, sent + int(sizes.choice([3, 5001, 100_000])))
            tx.send(transmitted(stop, seed, sent).tobytes())
            sent, asked = stop, False
        for socket, _ in poller.poll(0 if read_end <= received < count else 100):
            if socket is tx:
                asked = len(tx.recv()) == 1
                assert asked, "a request must be one byte"
            else:
                pieces.append(np.frombuffer(rx.recv(), np.complex64))
                assert 0 < len(pieces[-1]) <= 614_400
                received += len(pieces[-1])
                if received < count:
                    rx.send(b"\xff")
    np.save(output, np.concatenate(list(pieces))[:count])
    context.destroy(linger=2000)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], int(sys.argv[3]), int(sys.argv[4]), sys.argv[5])
