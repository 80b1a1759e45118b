"""Print the level of the stream from a zmq_tap_out with pattern="pub" and pass_tags=False."""

import sys

import numpy as np
import zmq

socket = zmq.Context().socket(zmq.SUB)
socket.subscribe(b"")
socket.connect(sys.argv[1] if len(sys.argv) > 1 else "tcp://127.0.0.1:5555")
while True:
    samples = np.frombuffer(socket.recv(), np.complex64)
    print(f"{len(samples)} samples at {10 * np.log10(np.mean(abs(samples) ** 2) + 1e-30):.1f} dBFS", flush=True)
