"""Measure the fades of a walking body, fit a Fritchman model to them, and run that."""

import numpy as np

import wbanchan as wb

walking = wb.BodyFading(sample_rate=1e3, model="nicta", speed_kmh=5, center_freq_hz=2.4e9, seed=1)
gain_db = 20 * np.log10(abs(walking.process(np.ones(300_000))))
fades = wb.fade_statistics(gain_db, step_s=1e-3, threshold_db=-10)
print(f"Below -10 dB {fades.time_below:.1%} of the time, for {1e3 * fades.mean_duration_s:.0f} ms at a go")
print(f"Coherence time {1e3 * wb.coherence_time_s(gain_db, step_s=1e-3):.0f} ms")

bursts = wb.FritchmanChannel(sample_rate=1e3, model=wb.FritchmanModel.fit(gain_db, step_s=1e-3), seed=1)
bursts.process(np.ones(1000))
print("States in the first second:", *(f"S{event.value}" for event in bursts.events))
