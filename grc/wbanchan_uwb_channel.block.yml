# Written by scripts/generate.py; change the code, not this file.
id: wbanchan_uwb_channel
label: UWB Channel
category: '[WBAN Channels]'
flags: [python]
parameters:
- {id: sample_rate, label: Sample rate (Hz), dtype: real, default: samp_rate, hide: part}
- {id: num_tx, label: Transmit antennas, category: More, dtype: int, default: '1', hide: part}
- {id: num_rx, label: Receive antennas, category: More, dtype: int, default: '1', hide: part}
- id: model
  label: Model
  dtype: string
  default: 4a-cm1
  options: [4a-cm1, 4a-cm2, 4a-cm3, 4a-cm4, 4a-cm5, 4a-cm6, 4a-cm7, 4a-cm8, 4a-cm9, ban-cm3, ban-cm4-0, ban-cm4-90, ban-cm4-180,
    ban-cm4-270, 4a-body-front, 4a-body-side, 4a-body-back, 3a-cm1, 3a-cm2, 3a-cm3, 3a-cm4]
  option_labels: ['CM1: home, LOS', 'CM2: home, NLOS', 'CM3: office, LOS', 'CM4: office, NLOS', 'CM5: outdoors, LOS', 'CM6:
      outdoors, NLOS', 'CM7: factory, LOS', 'CM8: factory, NLOS', 'CM9: farm', '802.15.6 CM3: on the body', '802.15.6 CM4:
      off the body, turned 0 degrees', '802.15.6 CM4: off the body, turned 90 degrees', '802.15.6 CM4: off the body, turned
      180 degrees', '802.15.6 CM4: off the body, turned 270 degrees', '802.15.4a body: front', '802.15.4a body: side', '802.15.4a
      body: back', '802.15.3a CM1: LOS, to 4 m', '802.15.3a CM2: NLOS, to 4 m', '802.15.3a CM3: NLOS, 4 to 10 m', '802.15.3a
      CM4: extreme NLOS']
  hide: none
- id: variant
  label: Variant
  dtype: string
  default: report
  options: [report, listing]
  option_labels: [The report's equations, The MATLAB listing]
  hide: ${ 'part' if model.lower() in ('4a-cm1', '4a-cm2', '4a-cm3', '4a-cm4', '4a-cm5', '4a-cm6', '4a-cm7', '4a-cm8', '4a-cm9')
    else 'all' }
- id: center_freq_hz_as
  label: Carrier given as
  dtype: enum
  default: center_freq_hz
  options: [center_freq_hz, hrp_channel]
  option_labels: [Centre frequency (Hz), HRP channel]
  hide: part
- {id: center_freq_hz, label: Centre frequency (Hz), dtype: real, default: '6.4896e+09', hide: '${ ''part'' if center_freq_hz_as
    == ''center_freq_hz'' else ''all'' }'}
- {id: hrp_channel, label: HRP channel, dtype: int, default: '5', hide: '${ ''part'' if center_freq_hz_as == ''hrp_channel''
    else ''all'' }'}
- {id: block_len, label: Samples a block, dtype: int, default: '65536', hide: none}
- {id: redraw_tag, label: Redraw on tag, dtype: string, default: '', hide: part}
- id: doppler_hz_as
  label: Motion given as
  dtype: enum
  default: doppler_hz
  options: [doppler_hz, speed_kmh]
  option_labels: [Maximum Doppler (Hz), Speed (km/h)]
  hide: part
- {id: doppler_hz, label: Maximum Doppler (Hz), dtype: real, default: '0', hide: '${ ''none'' if doppler_hz_as == ''doppler_hz''
    else ''all'' }'}
- {id: speed_kmh, label: Speed (km/h), dtype: real, default: '3', hide: '${ ''none'' if doppler_hz_as == ''speed_kmh'' else
    ''all'' }'}
- id: amplitudes_fade
  label: Rays fade in time
  category: More
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: ${ 'part' if model.lower() in ('4a-cm1', '4a-cm2', '4a-cm3', '4a-cm4', '4a-cm5', '4a-cm6', '4a-cm7', '4a-cm8', '4a-cm9')
    else 'all' }
- {id: last_path_threshold, label: Last path threshold, category: More, dtype: raw, default: None, hide: '${ ''part'' if model.lower()
    in (''4a-cm1'', ''4a-cm2'', ''4a-cm3'', ''4a-cm4'', ''4a-cm5'', ''4a-cm6'', ''4a-cm7'', ''4a-cm8'', ''4a-cm9'') else ''all''
    }'}
- {id: distance_m, label: Distance (m), category: More, dtype: real, default: '0', hide: part}
- id: normalize
  label: Unit energy
  category: More
  dtype: string
  default: standard
  options: [standard, rays, taps]
  option_labels: [As the model has it, In each realisation's rays, In each one's taps]
  hide: part
- {id: antenna_exponent, label: Antenna tilt exponent, category: More, dtype: real, default: '1', hide: '${ ''part'' if model.lower()
    in (''4a-cm1'', ''4a-cm2'', ''4a-cm3'', ''4a-cm4'', ''4a-cm5'', ''4a-cm6'', ''4a-cm7'', ''4a-cm8'', ''4a-cm9'') else ''all''
    }'}
- {id: ground_db, label: Ground reflection (dB), category: More, dtype: raw, default: None, hide: '${ ''part'' if model.lower()
    in (''4a-body-front'', ''4a-body-side'', ''4a-body-back'') else ''all'' }'}
- {id: threads, label: Threads, category: More, dtype: int, default: '1', hide: part}
- {id: seed, label: Seed, dtype: int, default: '-1', hide: part}
- {id: response_file, label: Replay file, category: More, dtype: file_open, default: '', hide: part}
- id: response_phase
  label: Phase
  category: More
  dtype: string
  default: ''
  options: ['', random, zero]
  option_labels: [The model's own, Random for each tap, Zero for all]
  hide: part
- {id: response_spacing_s, label: Tap spacing (s), category: More, dtype: raw, default: None, hide: part}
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
- {id: verdict, label: Settings, dtype: '${ wbanchan._grc.check(''uwb'', locals()) if ''wbanchan'' in globals() else ''raw''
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
    num_tx >= 1 }', '${ num_tx <= 16 }', '${ num_rx >= 1 }', '${ num_rx <= 16 }', '${ center_freq_hz >= 1e-06 }', '${ hrp_channel
    >= 0 }', '${ hrp_channel <= 15 }', '${ block_len >= 0 }', '${ doppler_hz >= 0 }', '${ speed_kmh >= 0 }', '${ distance_m
    >= 0 }', '${ antenna_exponent >= -10 }', '${ antenna_exponent <= 10 }', '${ threads >= 1 }', '${ threads <= 16 }', '${
    seed >= -1 }', '${ publish_rate_hz >= 0 }']
templates:
  imports: from gnuradio import wbanchan
  make: |-
    wbanchan.uwb_channel.from_grc(
        sample_rate=${sample_rate},
        num_tx=${num_tx},
        num_rx=${num_rx},
        model=${model},
        variant=${variant},
    % if str(center_freq_hz_as) == 'center_freq_hz':
        center_freq_hz=${center_freq_hz},
    % endif
    % if str(center_freq_hz_as) == 'hrp_channel':
        hrp_channel=${hrp_channel},
    % endif
        block_len=${block_len},
        redraw_tag=${redraw_tag},
    % if str(doppler_hz_as) == 'doppler_hz':
        doppler_hz=${doppler_hz},
    % endif
    % if str(doppler_hz_as) == 'speed_kmh':
        speed_kmh=${speed_kmh},
    % endif
        amplitudes_fade=${amplitudes_fade},
        last_path_threshold=${last_path_threshold},
        distance_m=${distance_m},
        normalize=${normalize},
        antenna_exponent=${antenna_exponent},
        ground_db=${ground_db},
        threads=${threads},
        seed=${seed},
        response_file=${response_file},
        response_phase=${response_phase},
        response_spacing_s=${response_spacing_s},
        pdus=${pdus},
        publish_rate_hz=${publish_rate_hz},
        follow_rx_time=${follow_rx_time},
        follow_tx_time=${follow_tx_time},
        buffer_items=${buffer_items},
    )
  callbacks: ['cannot_change(''SAMPLE RATE (HZ)'', ${context[''SAMPLE_RATE''.lower()]})', 'cannot_change(''TRANSMIT ANTENNAS'',
      ${context[''NUM_TX''.lower()]})', 'cannot_change(''RECEIVE ANTENNAS'', ${context[''NUM_RX''.lower()]})', 'set_model(${model})',
    'set_variant(${variant})', 'set_center_freq_hz(${center_freq_hz})', 'set_hrp_channel(${hrp_channel})', 'set_block_len(${block_len})',
    'cannot_change(''REDRAW ON TAG'', ${context[''REDRAW_TAG''.lower()]})', 'set_doppler_hz(${doppler_hz})', 'set_speed_kmh(${speed_kmh})',
    'set_amplitudes_fade(${amplitudes_fade})', 'set_last_path_threshold(${last_path_threshold})', 'set_distance_m(${distance_m})',
    'set_normalize(${normalize})', 'set_antenna_exponent(${antenna_exponent})', 'set_ground_db(${ground_db})', 'cannot_change(''THREADS'',
      ${context[''THREADS''.lower()]})', 'cannot_change(''SEED'', ${context[''SEED''.lower()]})', 'cannot_change(''REPLAY
      FILE'', ${context[''RESPONSE_FILE''.lower()]})', 'cannot_change(''PHASE'', ${context[''RESPONSE_PHASE''.lower()]})',
    'cannot_change(''TAP SPACING (S)'', ${context[''RESPONSE_SPACING_S''.lower()]})', 'cannot_change(''PDUS, NOT STREAMS'',
      ${context[''PDUS''.lower()]})', 'set_publish_rate_hz(${publish_rate_hz})', 'cannot_change(''FOLLOW RX_TIME'', ${context[''FOLLOW_RX_TIME''.lower()]})',
    'cannot_change(''FOLLOW TX_TIME'', ${context[''FOLLOW_TX_TIME''.lower()]})', 'cannot_change(''BUFFER (SAMPLES)'', ${context[''BUFFER_ITEMS''.lower()]})']
documentation: |-
  Ultra-wideband multipath after IEEE 802.15.3a, 4a and 6, with a new realisation for each block of input.

  Each input sample meets the realisation of its own block, so a packet's echoes ring on into the next block. Each change is tagged `uwb_realisation`, with a dict of index, first_path_delay_s and rms_delay_spread_s.

  A complex input and output for each antenna, or `pdus` ports. `cmd` takes a PMT dict of live settings. `channel` publishes the true impulse response.

  Sample rate (Hz), sample_rate: Complex samples a second.
  Transmit antennas, num_tx: Links are independent.
  Receive antennas, num_rx: Links are independent.
  Model, model: The environment. A live change starts a new block.
  Variant, variant: The 802.15.4a report's equations, or the statistics of its MATLAB listing, which 802.15.8 and 6ma prescribe.
  Centre frequency (Hz), center_freq_hz: Sets the tilt across the band.
  HRP channel, hrp_channel: The centre frequency, by its number.
  Samples a block, block_len: 0 or None keeps a realisation until told.
  Redraw on tag, redraw_tag: A tag key such as packet_len: one realisation a packet, in place of block_len.
  Maximum Doppler (Hz), doppler_hz: Within a block, each ray turns at its own rate.
  Speed (km/h), speed_kmh: Gives the Doppler, at the carrier.
  Rays fade in time, amplitudes_fade: With Doppler, each ray's amplitude moves through its Nakagami law too.
  Last path threshold, last_path_threshold: A cluster ends where its mean power falls to this share, such as 0.005.
  Distance (m), distance_m: Adds the time of flight, for ranging. It adds no loss.
  Unit energy, normalize: As the model has it, or in every realisation's rays, or in its sampled taps.
  Antenna tilt exponent, antenna_exponent: Added to kappa in the report variant: 1 is a constant gain.
  Ground reflection (dB), ground_db: Its level against the wave around the body. None leaves it out.
  Threads, threads: Cores to share a long call between. The output is the same.
  Seed, seed: The same seed repeats the run. None or -1 draws a fresh one and logs it.
  Replay file, response_file: Stored responses, in place of a model.
  Phase, response_phase: For a file of magnitudes alone.
  Tap spacing (s), response_spacing_s: For a response in each row.
  PDUs, not streams, pdus: Bursts come and go on the pdus ports, timed by tx_time or sample_index.
  True channel rate (Hz), publish_rate_hz: Messages on the channel port, per second of stream.
  Follow rx_time, follow_rx_time: Advance the clock over the gap that a later rx_time tag shows.
  Follow tx_time, follow_tx_time: Advance the clock between bursts, as their tx_time shows.
  Buffer (samples), buffer_items: Half of each buffer. By default 1 ms, within GNU Radio's own 4096 and 65536. Larger is faster, and slower to show a change behind a throttle.
file_format: 1
