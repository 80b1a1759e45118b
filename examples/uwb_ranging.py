"""Range over 5 m of office with the HRP radio, and compare with the channel's ground truth."""

import numpy as np

import wbanchan as wb

RATE, BLOCK = 998.4e6, 2**15
radio = wb.HrpRadio(RATE, sync_symbols=16)
channel = wb.UwbChannel(sample_rate=RATE, model="4a-cm3", hrp_channel=5, block_len=BLOCK, distance_m=5, seed=1)
link, preamble, errors_s = wb.Chain([channel, wb.Awgn(snr_db=10, seed=1)]), radio.preamble(), []

for index in range(50):  # each burst meets a realisation of its own
    radio.reset()
    (found,) = radio.receive(link.process_burst(preamble, start=index * BLOCK))
    flight_s = found.marker_s - (len(preamble) + link.delay_samples) / RATE
    errors_s.append(flight_s - channel.realisation(index)[1]["first_path_delay_s"])
print(f"Median ranging error: {np.median(np.abs(errors_s)) * 3e8:.2f} m")
