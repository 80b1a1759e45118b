# Written by scripts/generate.py; change the code, not this file.
id: wbanchan_path_channel
label: Moving Paths
category: '[WBAN Channels]'
flags: [python]
parameters:
- {id: sample_rate, label: Sample rate (Hz), dtype: real, default: samp_rate, hide: part}
- {id: num_tx, label: Transmit antennas, dtype: int, default: '1', hide: part}
- {id: num_rx, label: Receive antennas, dtype: int, default: '1', hide: part}
- id: paths
  label: Paths
  dtype: string
  default: hst-bs1
  options: [hst-bs1, hst-bs3, hst-bs1-500a, hst-bs1-500b, hst-bs3-500a, hst-bs3-500b, hst-ue, hst-ue-1000, hst-ue-972, hst-ue-1667,
    hst-sfn, hst-sfn-1667, hst-sfn-lte, hst-dps, hst-dps-1667, moving-umts, moving-lte-1, moving-lte-2, moving-nr-x15, moving-nr-x30,
    moving-nr-y15, moving-nr-y30, moving-nr-z15, moving-nr-z30, birth-death]
  option_labels: ['Train, one tap: 350 km/h, 1340 Hz, masts 1000 m apart (hst-bs1)', 'Train, one tap: 300 km/h, 1150 Hz, masts
      300 m apart (hst-bs3)', 'Train, one tap: 500 km/h, 1944 Hz, masts 1000 m apart (hst-bs1-500a)', 'Train, one tap: 500
      km/h, 1750 Hz, masts 1000 m apart (hst-bs1-500b)', 'Train, one tap: 500 km/h, 1944 Hz, masts 300 m apart (hst-bs3-500a)',
    'Train, one tap: 500 km/h, 1750 Hz, masts 300 m apart (hst-bs3-500b)', 'Train, one tap: 300 km/h, 750 Hz, masts 300 m
      apart (hst-ue)', 'Train, one tap: 300 km/h, 1000 Hz, masts 300 m apart (hst-ue-1000)', 'Train, one tap: 500 km/h, 972
      Hz, masts 300 m apart (hst-ue-972)', 'Train, one tap: 500 km/h, 1667 Hz, masts 300 m apart (hst-ue-1667)', 'Train, four
      masts (SFN): 500 km/h, 870 Hz, masts 700 m apart (hst-sfn)', 'Train, four masts (SFN): 500 km/h, 1667 Hz, masts 700
      m apart (hst-sfn-1667)', 'Train, four masts (SFN): 350 km/h, 872 Hz, masts 1000 m apart (hst-sfn-lte)', 'Train, nearest
      mast (DPS): 500 km/h, 870 Hz, masts 700 m apart (hst-dps)', 'Train, nearest mast (DPS): 500 km/h, 1667 Hz, masts 700
      m apart (hst-dps-1667)', 'One of two taps swings by 5 us, at 0.04 rad/s (moving-umts)', 'Fading taps swing by 10 us,
      at 0.04 rad/s (moving-lte-1)', 'One tap swings by 10 us, at 0.13 rad/s (moving-lte-2)', 'Fading taps swing by 10 us,
      at 0.04 rad/s (moving-nr-x15)', 'Fading taps swing by 5 us, at 0.08 rad/s (moving-nr-x30)', 'One tap swings by 10 us,
      at 0.13 rad/s (moving-nr-y15)', 'One tap swings by 5 us, at 0.26 rad/s (moving-nr-y30)', 'One tap swings by 10 us, at
      0.18 rad/s (moving-nr-z15)', 'One tap swings by 5 us, at 0.36 rad/s (moving-nr-z30)', 'Birth-death: a jump every 191
      ms (birth-death)']
  hide: none
- {id: center_freq_hz, label: Carrier (Hz), dtype: raw, default: None, hide: part}
- id: at_end
  label: After a table's end
  dtype: string
  default: hold
  options: [hold, loop, silence]
  option_labels: [Hold the last snapshot, Start again, Fall silent]
  hide: part
- id: time_from
  label: A table's time runs from
  category: More
  dtype: string
  default: stream
  options: [stream, change]
  option_labels: [The stream's start, The live change]
  hide: part
- {id: doppler_hz, label: Fading Doppler (Hz), dtype: raw, default: None, hide: part}
- {id: k_factors, label: Rice K factors (linear), category: More, dtype: raw, default: None, hide: part}
- id: doppler_spectrum
  label: Doppler spectrum
  category: More
  dtype: string
  default: jakes
  options: [jakes, flat, gaussian]
  option_labels: [Classical (Jakes), Flat band, Gaussian bell]
  hide: part
- {id: ramp_s, label: Ramp (s), category: More, dtype: real, default: '0.001', hide: part}
- {id: max_delay_s, label: Longest delay to come (s), category: More, dtype: raw, default: None, hide: part}
- {id: seed, label: Seed, dtype: int, default: '-1', hide: part}
- {id: paths_file, label: Paths file, dtype: file_open, default: '', hide: part}
- {id: paths_rx, label: Receiver, category: More, dtype: raw, default: None, hide: part}
- {id: paths_tx, label: Transmitter, category: More, dtype: raw, default: None, hide: part}
- {id: paths_step_s, label: Step (s), category: More, dtype: raw, default: None, hide: part}
- {id: paths_speed_kmh, label: Speed (km/h), category: More, dtype: raw, default: None, hide: part}
- id: pdus
  label: PDUs, not streams
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- {id: publish_rate_hz, label: True channel rate (Hz), dtype: real, default: '0', hide: part}
- id: follow_rx_time
  label: Follow rx_time
  category: More
  dtype: bool
  default: 'True'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- id: follow_tx_time
  label: Follow tx_time
  category: More
  dtype: bool
  default: 'True'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- {id: buffer_items, label: Buffer (samples), category: More, dtype: raw, default: None, hide: part}
- {id: verdict, label: Settings, dtype: '${ wbanchan._grc.check(''paths'', locals()) if ''wbanchan'' in globals() else ''raw''
    }', default: '0', hide: all}
inputs:
- {domain: stream, dtype: complex, multiplicity: '${ num_tx }', hide: '${ pdus }'}
- {domain: message, id: cmd, optional: true}
- {domain: message, id: pdus, optional: true, hide: '${ not pdus }'}
outputs:
- {domain: stream, dtype: complex, multiplicity: '${ num_rx }', hide: '${ pdus }'}
- {domain: message, id: channel, optional: true}
- {domain: message, id: pdus, optional: true, hide: '${ not pdus }'}
asserts: ['${ sample_rate >= 1e-06 }', '${ num_tx >= 1 }', '${ num_tx <= 16 }', '${ num_rx >= 1 }', '${ num_rx <= 16 }', '${
    ramp_s > 0 }', '${ ramp_s <= 10000 }', '${ seed >= -1 }', '${ publish_rate_hz >= 0 }']
templates:
  imports: from gnuradio import wbanchan
  make: |-
    wbanchan.path_channel.from_grc(
        sample_rate=${sample_rate},
        num_tx=${num_tx},
        num_rx=${num_rx},
        paths=${paths},
        center_freq_hz=${center_freq_hz},
        at_end=${at_end},
        time_from=${time_from},
        doppler_hz=${doppler_hz},
        k_factors=${k_factors},
        doppler_spectrum=${doppler_spectrum},
        ramp_s=${ramp_s},
        max_delay_s=${max_delay_s},
        seed=${seed},
        paths_file=${paths_file},
        paths_rx=${paths_rx},
        paths_tx=${paths_tx},
        paths_step_s=${paths_step_s},
        paths_speed_kmh=${paths_speed_kmh},
        pdus=${pdus},
        publish_rate_hz=${publish_rate_hz},
        follow_rx_time=${follow_rx_time},
        follow_tx_time=${follow_tx_time},
        buffer_items=${buffer_items},
    )
  callbacks: ['cannot_change(''SAMPLE RATE (HZ)'', ${context[''SAMPLE_RATE''.lower()]})', 'cannot_change(''TRANSMIT ANTENNAS'',
      ${context[''NUM_TX''.lower()]})', 'cannot_change(''RECEIVE ANTENNAS'', ${context[''NUM_RX''.lower()]})', 'set_paths(${paths})',
    'set_center_freq_hz(${center_freq_hz})', 'set_at_end(${at_end})', 'set_time_from(${time_from})', 'set_doppler_hz(${doppler_hz})',
    'set_k_factors(${k_factors})', 'set_doppler_spectrum(${doppler_spectrum})', 'set_ramp_s(${ramp_s})', 'cannot_change(''LONGEST
      DELAY TO COME (S)'', ${context[''MAX_DELAY_S''.lower()]})', 'cannot_change(''SEED'', ${context[''SEED''.lower()]})',
    'cannot_change(''PATHS FILE'', ${context[''PATHS_FILE''.lower()]})', 'cannot_change(''RECEIVER'', ${context[''PATHS_RX''.lower()]})',
    'cannot_change(''TRANSMITTER'', ${context[''PATHS_TX''.lower()]})', 'cannot_change(''STEP (S)'', ${context[''PATHS_STEP_S''.lower()]})',
    'cannot_change(''SPEED (KM/H)'', ${context[''PATHS_SPEED_KMH''.lower()]})', 'cannot_change(''PDUS, NOT STREAMS'', ${context[''PDUS''.lower()]})',
    'set_publish_rate_hz(${publish_rate_hz})', 'cannot_change(''FOLLOW RX_TIME'', ${context[''FOLLOW_RX_TIME''.lower()]})',
    'cannot_change(''FOLLOW TX_TIME'', ${context[''FOLLOW_TX_TIME''.lower()]})', 'cannot_change(''BUFFER (SAMPLES)'', ${context[''BUFFER_ITEMS''.lower()]})']
documentation: |-
  Paths whose delays and gains move continuously: a table, or one of 3GPP's dynamic cases.

  y(t) = sum over paths of gain(t) exp(-j 2 pi fc delay(t)) x(t - delay(t)). The carrier's phase and the stretch of time both follow from the delay, so Doppler is right across a wide band.

  A complex input and output for each antenna, or `pdus` ports. `cmd` takes a PMT dict of live settings. `channel` publishes the true impulse response.

  Sample rate (Hz), sample_rate: Complex samples a second.
  Transmit antennas, num_tx: By default the table's. A table of one link serves all, and a named case has 3GPP's static matrix.
  Receive antennas, num_rx: By default the table's. A table of one link serves all, and a named case has 3GPP's static matrix.
  Paths, paths: A named case, which repeats, or a table.
  Carrier (Hz), center_freq_hz: Turns delays into phases; 0 leaves them out. By default the table's.
  After a table's end, at_end: Held delays have no Doppler, but for dopplers_hz.
  A table's time runs from, time_from: Sample 0, or the live change that gave it.
  Fading Doppler (Hz), doppler_hz: Each path of each link also fades. By default as the case says.
  Rice K factors (linear), k_factors: Of the fading, for the first paths.
  Doppler spectrum, doppler_spectrum: Of the fading.
  Ramp (s), ramp_s: A live change fades over in this time.
  Longest delay to come (s), max_delay_s: Keeps this much input for a later table.
  Seed, seed: The same seed repeats the run. None or -1 draws a fresh one and logs it.
  Paths file, paths_file: CSV, NPZ or MAT, or a DeepMIMO folder, in place of a case.
  Receiver, paths_rx: Of several in the file, or DeepMIMO's user.
  Transmitter, paths_tx: Of several in the file.
  Step (s), paths_step_s: Between snapshots that have no times.
  Speed (km/h), paths_speed_kmh: Gives QuaDRiGa's snapshots times.
  PDUs, not streams, pdus: Bursts come and go on the pdus ports, timed by tx_time or sample_index.
  True channel rate (Hz), publish_rate_hz: Messages on the channel port, per second of stream.
  Follow rx_time, follow_rx_time: Advance the clock over the gap that a later rx_time tag shows.
  Follow tx_time, follow_tx_time: Advance the clock between bursts, as their tx_time shows.
  Buffer (samples), buffer_items: Half of each buffer. By default 1 ms, within GNU Radio's own 4096 and 65536. Larger is faster, and slower to show a change behind a throttle.
file_format: 1
