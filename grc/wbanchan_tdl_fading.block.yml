# Written by scripts/generate.py; change the code, not this file.
id: wbanchan_tdl_fading
label: TDL Fading
category: '[WBAN Channels]'
flags: [python]
parameters:
- {id: sample_rate, label: Sample rate (Hz), dtype: real, default: samp_rate, hide: part}
- {id: num_tx, label: Transmit antennas, dtype: int, default: '1', hide: part}
- {id: num_rx, label: Receive antennas, dtype: int, default: '1', hide: part}
- id: profile
  label: Profile
  dtype: string
  default: eva
  options: [flat, itu-office-a, itu-office-b, itu-pedestrian-a, itu-pedestrian-b, itu-vehicular-a, itu-vehicular-b, epa, epa-tg8,
    eva, etu, bran-a, bran-b, bran-c, bran-d, bran-e, tdl-a, tdl-b, tdl-c, tdl-d, tdl-e, tdla30, tdlb100, tdlc300, tdld30,
    tdlc60, tdla10, tdld10, custom]
  option_labels: ['Flat: one path', ITU office A, ITU office B, ITU pedestrian A, ITU pedestrian B, ITU vehicular A, ITU vehicular
      B, 'EPA: extended pedestrian', 'EPA, as 802.15.8 prints it', 'EVA: extended vehicular', 'ETU: extended typical urban',
    'BRAN A: office, NLOS', 'BRAN B: large office, NLOS', 'BRAN C: open space, NLOS', 'BRAN D: open space, LOS', 'BRAN E:
      open space, long echoes', '5G TDL-A: NLOS, any spread', '5G TDL-B: NLOS, any spread', '5G TDL-C: NLOS, any spread',
    '5G TDL-D: LOS, any spread', '5G TDL-E: LOS, any spread', '5G TDLA30: 30 ns', '5G TDLB100: 100 ns', '5G TDLC300: 300 ns',
    '5G TDLD30: 30 ns', '5G TDLC60: 60 ns', '5G TDLA10: 10 ns', '5G TDLD10: 10 ns', Your own delays and powers]
  hide: none
- {id: delay_spread_s, label: Rms delay spread (s), dtype: real, default: 100e-9, hide: '${ ''part'' if profile.lower() in
    (''tdl-a'', ''tdl-b'', ''tdl-c'', ''tdl-d'', ''tdl-e'') else ''all'' }'}
- {id: delays_s, label: Path delays (s), dtype: raw, default: '[0, 2.5e-6]', hide: '${ ''part'' if profile.lower() in (''custom'',)
    else ''all'' }'}
- {id: powers_db, label: Path powers (dB), dtype: raw, default: '[0, -3]', hide: '${ ''part'' if profile.lower() in (''custom'',)
    else ''all'' }'}
- {id: k_factors, label: Rice K factors (linear), category: More, dtype: raw, default: None, hide: part}
- id: doppler_hz_as
  label: Motion given as
  dtype: enum
  default: doppler_hz
  options: [doppler_hz, speed_kmh]
  option_labels: [Maximum Doppler (Hz), Speed (km/h)]
  hide: part
- {id: doppler_hz, label: Maximum Doppler (Hz), dtype: real, default: '5', hide: '${ ''none'' if doppler_hz_as == ''doppler_hz''
    else ''all'' }'}
- {id: speed_kmh, label: Speed (km/h), dtype: real, default: '30', hide: '${ ''none'' if doppler_hz_as == ''speed_kmh'' else
    ''all'' }'}
- {id: center_freq_hz, label: Carrier (Hz), dtype: real, default: '2.4e+09', hide: '${ ''part'' if doppler_hz_as == ''speed_kmh''
    else ''all'' }'}
- id: doppler_spectrum
  label: Doppler spectrum
  category: More
  dtype: string
  default: ''
  options: ['', jakes, flat, gaussian]
  option_labels: [The model's own, Classical (Jakes), Flat band, Gaussian bell]
  hide: part
- {id: los_doppler_hz, label: Direct ray Doppler (Hz), category: More, dtype: raw, default: None, hide: part}
- {id: los_phase_deg, label: Direct ray phase (deg), category: More, dtype: real, default: '0', hide: part}
- id: correlation
  label: Antenna correlation
  dtype: string
  default: low
  options: [low, medium, high, medium-a, cross-medium, cross-high]
  option_labels: ['Low: none', 'Medium: 0.3 and 0.9', 'High: 0.9 and 0.9', 'Medium A: 0.3 and 0.3874', Cross-polarised medium,
    Cross-polarised high]
  hide: part
- {id: tx_correlation, label: Transmit correlation, category: More, dtype: raw, default: None, hide: part}
- {id: rx_correlation, label: Receive correlation, category: More, dtype: raw, default: None, hide: part}
- {id: steering_deg, label: Steering phase (deg), category: More, dtype: real, default: '0', hide: part}
- {id: steering_rate_hz, label: Steering rotation (Hz), category: More, dtype: real, default: '0', hide: part}
- {id: precoder, label: Precoder W, category: More, dtype: raw, default: None, hide: part}
- id: normalize_outputs
  label: Divide by root of outputs
  category: More
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- id: keep_filter_delay
  label: Keep filter delay
  category: More
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- {id: threads, label: Threads, category: More, dtype: int, default: '1', hide: part}
- {id: seed, label: Seed, dtype: int, default: '-1', hide: part}
- {id: profile_file, label: Profile file, category: More, dtype: file_open, default: '', hide: part}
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
- {id: verdict, label: Settings, dtype: '${ wbanchan._grc.check(''tdl'', locals()) if ''wbanchan'' in globals() else ''raw''
    }', default: '0', hide: all}
inputs:
- {domain: stream, dtype: complex, multiplicity: '${ num_tx }', hide: '${ pdus }'}
- {domain: message, id: cmd, optional: true}
- {domain: message, id: pdus, optional: true, hide: '${ not pdus }'}
outputs:
- {domain: stream, dtype: complex, multiplicity: '${ num_rx }', hide: '${ pdus }'}
- {domain: message, id: channel, optional: true}
- {domain: message, id: pdus, optional: true, hide: '${ not pdus }'}
asserts: ['${ doppler_hz_as != ''doppler_hz'' or abs(doppler_hz) <= sample_rate / 10 }', '${ sample_rate >= 1e-06 }', '${
    num_tx >= 1 }', '${ num_tx <= 16 }', '${ num_rx >= 1 }', '${ num_rx <= 16 }', '${ delay_spread_s > 0 }', '${ doppler_hz
    >= 0 }', '${ speed_kmh >= 0 }', '${ center_freq_hz >= 1e-06 }', '${ threads >= 1 }', '${ threads <= 16 }', '${ seed >=
    -1 }', '${ publish_rate_hz >= 0 }']
templates:
  imports: from gnuradio import wbanchan
  make: |-
    wbanchan.tdl_fading.from_grc(
        sample_rate=${sample_rate},
        num_tx=${num_tx},
        num_rx=${num_rx},
        profile=${profile},
        delay_spread_s=${delay_spread_s},
        delays_s=${delays_s},
        powers_db=${powers_db},
        k_factors=${k_factors},
    % if str(doppler_hz_as) == 'doppler_hz':
        doppler_hz=${doppler_hz},
    % endif
    % if str(doppler_hz_as) == 'speed_kmh':
        speed_kmh=${speed_kmh},
    % endif
        center_freq_hz=${center_freq_hz},
        doppler_spectrum=${doppler_spectrum},
        los_doppler_hz=${los_doppler_hz},
        los_phase_deg=${los_phase_deg},
        correlation=${correlation},
        tx_correlation=${tx_correlation},
        rx_correlation=${rx_correlation},
        steering_deg=${steering_deg},
        steering_rate_hz=${steering_rate_hz},
        precoder=${precoder},
        normalize_outputs=${normalize_outputs},
        keep_filter_delay=${keep_filter_delay},
        threads=${threads},
        seed=${seed},
        profile_file=${profile_file},
        pdus=${pdus},
        publish_rate_hz=${publish_rate_hz},
        follow_rx_time=${follow_rx_time},
        follow_tx_time=${follow_tx_time},
        buffer_items=${buffer_items},
    )
  callbacks: ['cannot_change(''SAMPLE RATE (HZ)'', ${context[''SAMPLE_RATE''.lower()]})', 'cannot_change(''TRANSMIT ANTENNAS'',
      ${context[''NUM_TX''.lower()]})', 'cannot_change(''RECEIVE ANTENNAS'', ${context[''NUM_RX''.lower()]})', 'set_profile(${profile})',
    'set_delay_spread_s(${delay_spread_s})', 'set_delays_s(${delays_s})', 'set_powers_db(${powers_db})', 'set_k_factors(${k_factors})',
    'set_doppler_hz(${doppler_hz})', 'set_speed_kmh(${speed_kmh})', 'set_center_freq_hz(${center_freq_hz})', 'set_doppler_spectrum(${doppler_spectrum})',
    'set_los_doppler_hz(${los_doppler_hz})', 'set_los_phase_deg(${los_phase_deg})', 'set_correlation(${correlation})', 'set_tx_correlation(${tx_correlation})',
    'set_rx_correlation(${rx_correlation})', 'set_steering_deg(${steering_deg})', 'set_steering_rate_hz(${steering_rate_hz})',
    'set_precoder(${precoder})', 'cannot_change(''DIVIDE BY ROOT OF OUTPUTS'', ${context[''NORMALIZE_OUTPUTS''.lower()]})',
    'cannot_change(''KEEP FILTER DELAY'', ${context[''KEEP_FILTER_DELAY''.lower()]})', 'cannot_change(''THREADS'', ${context[''THREADS''.lower()]})',
    'cannot_change(''SEED'', ${context[''SEED''.lower()]})', 'cannot_change(''PROFILE FILE'', ${context[''PROFILE_FILE''.lower()]})',
    'cannot_change(''PDUS, NOT STREAMS'', ${context[''PDUS''.lower()]})', 'set_publish_rate_hz(${publish_rate_hz})', 'cannot_change(''FOLLOW
      RX_TIME'', ${context[''FOLLOW_RX_TIME''.lower()]})', 'cannot_change(''FOLLOW TX_TIME'', ${context[''FOLLOW_TX_TIME''.lower()]})',
    'cannot_change(''BUFFER (SAMPLES)'', ${context[''BUFFER_ITEMS''.lower()]})']
documentation: |-
  Rayleigh or Rice multipath fading between up to 16 by 16 antennas.

  y(r, t) = sum over tx antennas a and paths p of H(r, a, p, t) x(a, t - delay(p)). Each link has unit mean power.

  A complex input and output for each antenna, or `pdus` ports. `cmd` takes a PMT dict of live settings. `channel` publishes the true impulse response.

  Sample rate (Hz), sample_rate: Complex samples a second.
  Transmit antennas, num_tx: One input each.
  Receive antennas, num_rx: One output each.
  Profile, profile: The paths' delays and powers.
  Rms delay spread (s), delay_spread_s: Scales the profiles tdl-a to tdl-e.
  Path delays (s), delays_s: Not rounded to samples.
  Path powers (dB), powers_db: Relative; their sum is scaled to 1.
  Rice K factors (linear), k_factors: For the first paths, in place of the profile's own.
  Maximum Doppler (Hz), doppler_hz: From 0 to a tenth of the sample rate.
  Speed (km/h), speed_kmh: Gives the Doppler, with center_freq_hz.
  Carrier (Hz), center_freq_hz: Needed with speed_kmh.
  Doppler spectrum, doppler_spectrum: In place of the profile's own. The Gaussian's deviation is the maximum Doppler over the root of 2.
  Direct ray Doppler (Hz), los_doppler_hz: By default 0, or 0.7 of the maximum in tdl-d and tdl-e.
  Direct ray phase (deg), los_phase_deg: At sample 0.
  Antenna correlation, correlation: Kronecker model; low is uncorrelated.
  Transmit correlation, tx_correlation: E[h(a) h(b)*] for antennas a and b.
  Receive correlation, rx_correlation: E[h(a) h(b)*] for antennas a and b.
  Steering phase (deg), steering_deg: y = H D W x, where D turns transmit antenna k by k times this.
  Steering rotation (Hz), steering_rate_hz: Turns of the steering phase a second.
  Precoder W, precoder: Applied to the inputs before steering.
  Divide by root of outputs, normalize_outputs: As the 802.15.8 listings and MATLAB do.
  Keep filter delay, keep_filter_delay: Delay a flat profile by 16 samples, so it can change to any other.
  Threads, threads: Cores to share a long call between. The output is the same.
  Seed, seed: The same seed repeats the run. None or -1 draws a fresh one and logs it.
  Profile file, profile_file: CSV with delay_ns, power_db and k_factor.
  PDUs, not streams, pdus: Bursts come and go on the pdus ports, timed by tx_time or sample_index.
  True channel rate (Hz), publish_rate_hz: Messages on the channel port, per second of stream.
  Follow rx_time, follow_rx_time: Advance the clock over the gap that a later rx_time tag shows.
  Follow tx_time, follow_tx_time: Advance the clock between bursts, as their tx_time shows.
  Buffer (samples), buffer_items: Half of each buffer. By default 1 ms, within GNU Radio's own 4096 and 65536. Larger is faster, and slower to show a change behind a throttle.
file_format: 1
