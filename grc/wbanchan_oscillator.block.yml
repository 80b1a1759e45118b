# Written by scripts/generate.py; change the code, not this file.
id: wbanchan_oscillator
label: Oscillator
category: '[WBAN Channels]'
flags: [python]
parameters:
- {id: sample_rate, label: Sample rate (Hz), dtype: real, default: samp_rate, hide: part}
- {id: center_freq_hz, label: Carrier (Hz), dtype: real, default: '2.45e+09', hide: part}
- {id: ppm, label: Crystal error (ppm), dtype: real, default: '10', hide: none}
- id: side
  label: Side
  dtype: string
  default: tx
  options: [tx, rx]
  option_labels: [Transmitter, Receiver]
  hide: part
- {id: drift_ppm_per_s, label: Crystal drift (ppm/s), category: More, dtype: real, default: '0', hide: part}
- {id: offset_hz, label: Offset (Hz), dtype: real, default: '0', hide: part}
- {id: drift_hz_per_s, label: Offset drift (Hz/s), category: More, dtype: real, default: '0', hide: part}
- id: phase_noise
  label: Phase noise
  dtype: string
  default: 'off'
  options: ['off', tgn, 3gpp-30g, 3gpp-60g, tr38803, 80211ad, custom]
  option_labels: [None, 802.11n (TGn), '3GPP, 30 GHz (set A)', '3GPP, 60 GHz (set B)', '3GPP TR 38.803, 29.55 GHz', '802.11ad,
      60 GHz', Your own points]
  hide: none
- {id: phase_noise_points, label: 'Mask [[Hz, dBc/Hz], ...]', dtype: raw, default: '[[1e3, -80], [1e5, -95], [1e6, -120]]',
  hide: '${ ''part'' if phase_noise.lower() in (''custom'',) else ''all'' }'}
- {id: phase_noise_db, label: Raise the mask (dB), category: More, dtype: real, default: '0', hide: '${ ''part'' if phase_noise.lower()
    in (''tgn'', ''3gpp-30g'', ''3gpp-60g'', ''tr38803'', ''80211ad'', ''custom'') else ''all'' }'}
- {id: window_samples, label: Window (samples), category: More, dtype: raw, default: None, hide: part}
- {id: seed, label: Seed, dtype: int, default: '-1', hide: part}
- {id: num_antennas, label: Antennas, dtype: int, default: '1', hide: part}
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
- {id: verdict, label: Settings, dtype: '${ wbanchan._grc.check(''oscillator'', locals()) if ''wbanchan'' in globals() else
    ''raw'' }', default: '0', hide: all}
inputs:
- {domain: stream, dtype: complex, multiplicity: '${ num_antennas }', hide: '${ pdus }'}
- {domain: message, id: cmd, optional: true}
- {domain: message, id: pdus, optional: true, hide: '${ not pdus }'}
outputs:
- {domain: stream, dtype: complex, multiplicity: '${ num_antennas }', hide: '${ pdus }'}
- {domain: message, id: channel, optional: true}
- {domain: message, id: pdus, optional: true, hide: '${ not pdus }'}
asserts: ['${ sample_rate >= 1e-06 }', '${ center_freq_hz >= 0 }', '${ ppm >= -1000 }', '${ ppm <= 1000 }', '${ drift_ppm_per_s
    >= -1000 }', '${ drift_ppm_per_s <= 1000 }', '${ drift_hz_per_s >= -1e+15 }', '${ phase_noise_db >= -100 }', '${ phase_noise_db
    <= 100 }', '${ seed >= -1 }', '${ num_antennas >= 1 }', '${ num_antennas <= 4096 }', '${ publish_rate_hz >= 0 }']
templates:
  imports: from gnuradio import wbanchan
  make: |-
    wbanchan.oscillator.from_grc(
        sample_rate=${sample_rate},
        center_freq_hz=${center_freq_hz},
        ppm=${ppm},
        side=${side},
        drift_ppm_per_s=${drift_ppm_per_s},
        offset_hz=${offset_hz},
        drift_hz_per_s=${drift_hz_per_s},
        phase_noise=${phase_noise},
        phase_noise_points=${phase_noise_points},
        phase_noise_db=${phase_noise_db},
        window_samples=${window_samples},
        seed=${seed},
        num_antennas=${num_antennas},
        pdus=${pdus},
        publish_rate_hz=${publish_rate_hz},
        follow_rx_time=${follow_rx_time},
        follow_tx_time=${follow_tx_time},
        buffer_items=${buffer_items},
    )
  callbacks: ['cannot_change(''SAMPLE RATE (HZ)'', ${context[''SAMPLE_RATE''.lower()]})', 'set_center_freq_hz(${center_freq_hz})',
    'set_ppm(${ppm})', 'cannot_change(''SIDE'', ${context[''SIDE''.lower()]})', 'set_drift_ppm_per_s(${drift_ppm_per_s})',
    'set_offset_hz(${offset_hz})', 'set_drift_hz_per_s(${drift_hz_per_s})', 'set_phase_noise(${phase_noise})', 'set_phase_noise_points(${phase_noise_points})',
    'set_phase_noise_db(${phase_noise_db})', 'cannot_change(''WINDOW (SAMPLES)'', ${context[''WINDOW_SAMPLES''.lower()]})',
    'cannot_change(''SEED'', ${context[''SEED''.lower()]})', 'cannot_change(''ANTENNAS'', ${context[''NUM_ANTENNAS''.lower()]})',
    'cannot_change(''PDUS, NOT STREAMS'', ${context[''PDUS''.lower()]})', 'set_publish_rate_hz(${publish_rate_hz})', 'cannot_change(''FOLLOW
      RX_TIME'', ${context[''FOLLOW_RX_TIME''.lower()]})', 'cannot_change(''FOLLOW TX_TIME'', ${context[''FOLLOW_TX_TIME''.lower()]})',
    'cannot_change(''BUFFER (SAMPLES)'', ${context[''BUFFER_ITEMS''.lower()]})']
documentation: |-
  One crystal's error in ppm, which moves the carrier and the sample clock together; a plain offset; phase noise.

  As many samples come out as go in, so the clock's error is a delay that creeps through a window around delay_samples. At an edge it slips back to the middle, and the tag `clock_slip` says how many samples were repeated (above 0) or left out (below 0). Bursts never slip.

  A complex input and output for each antenna, or `pdus` ports. `cmd` takes a PMT dict of live settings. `channel` publishes the true impulse response.

  Sample rate (Hz), sample_rate: Complex samples a second.
  Carrier (Hz), center_freq_hz: Needed with ppm; 0 moves the sample clock alone.
  Crystal error (ppm), ppm: Above 0 it runs fast. None leaves the clock out, and its delay with it.
  Side, side: A fast transmitter raises the frequencies, and a fast receiver lowers them.
  Crystal drift (ppm/s), drift_ppm_per_s: The error stops at 1000 ppm.
  Offset (Hz), offset_hz: Shifts the signal up, on either side.
  Offset drift (Hz/s), drift_hz_per_s: Of offset_hz.
  Phase noise, phase_noise: All but tgn scale with the carrier.
  Mask [[Hz, dBc/Hz], ...], phase_noise_points: Straight lines on log scales, and level beyond both ends.
  Raise the mask (dB), phase_noise_db: Added to its level.
  Window (samples), window_samples: How far the delay may creep each way; it adds as much to delay_samples. By default 20 s at ppm, or at 10 ppm.
  Seed, seed: The same seed repeats the run. None or -1 draws a fresh one and logs it.
  Antennas, num_antennas: An input and an output each.
  PDUs, not streams, pdus: Bursts come and go on the pdus ports, timed by tx_time or sample_index.
  True channel rate (Hz), publish_rate_hz: Messages on the channel port, per second of stream.
  Follow rx_time, follow_rx_time: Advance the clock over the gap that a later rx_time tag shows.
  Follow tx_time, follow_tx_time: Advance the clock between bursts, as their tx_time shows.
  Buffer (samples), buffer_items: Half of each buffer. By default 1 ms, within GNU Radio's own 4096 and 65536. Larger is faster, and slower to show a change behind a throttle.
file_format: 1
