"""Find the first path of a pulse over 5 m of office, and compare with the channel's ground truth."""

import numpy as np

import wbanchan as wb

RATE, BLOCK = 998.4e6, 1024
channel = wb.UwbChannel(sample_rate=RATE, model="4a-cm3", hrp_channel=5, block_len=BLOCK, distance_m=5, seed=1)
link = wb.Chain([channel, wb.Awgn(noise_dbfs=-45, seed=1)])

pulses = np.tile(np.arange(BLOCK) == 0, 200)
received = abs(link.process(pulses)).reshape(-1, BLOCK)
first_taps = np.argmax(received > 0.3 * received.max(axis=1, keepdims=True), axis=1) - link.delay_samples
errors_s = first_taps / RATE - [event.value["first_path_delay_s"] for event in link.events]
print(f"Median ranging error: {np.median(abs(errors_s)) * 3e8:.2f} m")
