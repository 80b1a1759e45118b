# Written by scripts/generate.py; change the code, not this file.
id: wbanchan_body_fading
label: Body Fading
category: '[WBAN Channels]'
flags: [python]
parameters:
- {id: sample_rate, label: Sample rate (Hz), dtype: real, default: samp_rate, hide: part}
- {id: phase_rate_hz, label: Phase rotation (Hz), category: More, dtype: real, default: '0', hide: part}
- id: model
  label: Model
  dtype: string
  default: nicta
  options: [nicta, 4g5, rician-900m, rician-2g4, hbc, trace]
  option_labels: ['Moving body, 0.4 to 2.5 GHz (NICTA)', 'By position and action, 4.5 GHz', 'Around the body, Rician, 900
      MHz', 'Around the body, Rician, 2.4 GHz', 'Body-coupled, 5 to 50 MHz', Your measured trace]
  hide: none
- {id: speed_kmh, label: Speed (km/h), dtype: real, default: '3', hide: '${ ''none'' if model.lower() in (''nicta'', ''rician-900m'',
    ''rician-2g4'') else ''all'' }'}
- {id: center_freq_hz, label: Centre frequency (Hz), dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''nicta'',
    ''rician-900m'', ''rician-2g4'', ''hbc'') else ''all'' }'}
- id: position
  label: Position
  dtype: string
  default: right-wrist
  options: [right-wrist, right-upper-arm, head, right-ear, shoulder, chest, right-rib, left-waist, right-thigh, right-ankle]
  option_labels: [Right wrist, Right upper arm, Head, Right ear, Shoulder, Chest, Right rib, Left waist, Right thigh, Right
      ankle]
  hide: ${ 'none' if model.lower() in ('4g5',) else 'all' }
- id: action
  label: Action
  dtype: string
  default: walking
  options: [still, walking, up-down]
  option_labels: [Standing still, Walking, Standing up and sitting down]
  hide: ${ 'none' if model.lower() in ('4g5',) else 'all' }
- id: distribution
  label: Distribution
  category: More
  dtype: string
  default: ''
  options: ['', normal, log-normal, weibull]
  option_labels: [The model's own, Normal, Log-normal, Weibull]
  hide: ${ 'part' if model.lower() in ('4g5',) else 'all' }
- {id: doppler_hz, label: Maximum Doppler (Hz), category: More, dtype: raw, default: None, hide: '${ ''part'' if model.lower()
    in (''nicta'', ''rician-900m'', ''rician-2g4'', ''4g5'') else ''all'' }'}
- id: normalize
  label: Unit mean power
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: ${ 'part' if model.lower() in ('4g5', 'trace') else 'all' }
- {id: distance_m, label: Distance (m), dtype: real, default: '0.3', hide: '${ ''part'' if model.lower() in (''rician-900m'',
    ''rician-2g4'') else ''all'' }'}
- id: apart
  label: ${ wbanchan._grc.distance_label('body', locals()) if 'wbanchan' in globals() else '%s m' % distance_m }
  dtype: enum
  options: [apart]
  option_labels: [between the antennas]
  hide: ${ 'none' if model.lower() in ('rician-900m', 'rician-2g4') else 'all' }
- id: random_offsets
  label: Random offsets
  category: More
  dtype: raw
  default: None
  options: [None, 'False', 'True']
  option_labels: [The model's own, 'No', 'Yes']
  hide: ${ 'part' if model.lower() in ('rician-900m', 'rician-2g4', 'hbc') else 'all' }
- id: noise
  label: Add its noise
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: ${ 'part' if model.lower() in ('hbc',) else 'all' }
- id: at_end
  label: At the end
  dtype: string
  default: hold
  options: [hold, loop]
  option_labels: [Keep the last gain, Start again]
  hide: ${ 'part' if model.lower() in ('trace',) else 'all' }
- {id: seed, label: Seed, dtype: int, default: '-1', hide: part}
- {id: trace_file, label: Trace file, dtype: file_open, default: '', hide: '${ ''part'' if model.lower() in (''trace'',) else
    ''all'' }'}
- {id: trace_column, label: Column, dtype: string, default: '', hide: '${ ''part'' if model.lower() in (''trace'',) else ''all''
    }'}
- id: trace_values
  label: Values
  dtype: string
  default: ''
  options: ['', gain, loss, castalia]
  option_labels: [The model's own, Gains in dB, Losses in dB, 'Castalia: losses 5 ms apart']
  hide: ${ 'part' if model.lower() in ('trace',) else 'all' }
- {id: trace_step_s, label: Step (s), dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''trace'',) else
    ''all'' }'}
- id: trace_gaps
  label: Fill gaps by
  dtype: string
  default: interpolate
  options: [interpolate, hold, floor]
  option_labels: [A straight line, The last value, The lowest level]
  hide: ${ 'part' if model.lower() in ('trace',) else 'all' }
- {id: trace_gap_value, label: Gap marker, dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''trace'',)
    else ''all'' }'}
- {id: trace_node, label: Castalia node, dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''trace'',) else
    ''all'' }'}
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
- {id: verdict, label: Settings, dtype: '${ wbanchan._grc.check(''body'', locals()) if ''wbanchan'' in globals() else ''raw''
    }', default: '0', hide: all}
inputs:
- {domain: stream, dtype: complex, hide: '${ pdus }'}
- {domain: message, id: cmd, optional: true}
- {domain: message, id: pdus, optional: true, hide: '${ not pdus }'}
outputs:
- {domain: stream, dtype: complex, hide: '${ pdus }'}
- {domain: stream, dtype: complex, label: gain, optional: true, hide: '${ pdus }'}
- {domain: message, id: channel, optional: true}
- {domain: message, id: pdus, optional: true, hide: '${ not pdus }'}
asserts: ['${ sample_rate >= 1e-06 }', '${ speed_kmh >= 0 }', '${ distance_m >= 1e-09 }', '${ seed >= -1 }', '${ publish_rate_hz
    >= 0 }']
templates:
  imports: from gnuradio import wbanchan
  make: |-
    wbanchan.body_fading.from_grc(
        sample_rate=${sample_rate},
        phase_rate_hz=${phase_rate_hz},
        model=${model},
        speed_kmh=${speed_kmh},
        center_freq_hz=${center_freq_hz},
        position=${position},
        action=${action},
        distribution=${distribution},
        doppler_hz=${doppler_hz},
        normalize=${normalize},
        distance_m=${distance_m},
        random_offsets=${random_offsets},
        noise=${noise},
        at_end=${at_end},
        seed=${seed},
        trace_file=${trace_file},
        trace_column=${trace_column},
        trace_values=${trace_values},
        trace_step_s=${trace_step_s},
        trace_gaps=${trace_gaps},
        trace_gap_value=${trace_gap_value},
        trace_node=${trace_node},
        pdus=${pdus},
        publish_rate_hz=${publish_rate_hz},
        follow_rx_time=${follow_rx_time},
        follow_tx_time=${follow_tx_time},
        buffer_items=${buffer_items},
    )
  callbacks: ['cannot_change(''SAMPLE RATE (HZ)'', ${context[''SAMPLE_RATE''.lower()]})', 'set_phase_rate_hz(${phase_rate_hz})',
    'cannot_change(''MODEL'', ${context[''MODEL''.lower()]})', 'set_speed_kmh(${speed_kmh})', 'set_center_freq_hz(${center_freq_hz})',
    'set_position(${position})', 'set_action(${action})', 'set_distribution(${distribution})', 'set_doppler_hz(${doppler_hz})',
    'set_normalize(${normalize})', 'set_distance_m(${distance_m})', 'cannot_change(''RANDOM OFFSETS'', ${context[''RANDOM_OFFSETS''.lower()]})',
    'cannot_change(''ADD ITS NOISE'', ${context[''NOISE''.lower()]})', 'cannot_change(''AT THE END'', ${context[''AT_END''.lower()]})',
    'cannot_change(''SEED'', ${context[''SEED''.lower()]})', 'cannot_change(''TRACE FILE'', ${context[''TRACE_FILE''.lower()]})',
    'cannot_change(''COLUMN'', ${context[''TRACE_COLUMN''.lower()]})', 'cannot_change(''VALUES'', ${context[''TRACE_VALUES''.lower()]})',
    'cannot_change(''STEP (S)'', ${context[''TRACE_STEP_S''.lower()]})', 'cannot_change(''FILL GAPS BY'', ${context[''TRACE_GAPS''.lower()]})',
    'cannot_change(''GAP MARKER'', ${context[''TRACE_GAP_VALUE''.lower()]})', 'cannot_change(''CASTALIA NODE'', ${context[''TRACE_NODE''.lower()]})',
    'cannot_change(''PDUS, NOT STREAMS'', ${context[''PDUS''.lower()]})', 'set_publish_rate_hz(${publish_rate_hz})', 'cannot_change(''FOLLOW
      RX_TIME'', ${context[''FOLLOW_RX_TIME''.lower()]})', 'cannot_change(''FOLLOW TX_TIME'', ${context[''FOLLOW_TX_TIME''.lower()]})',
    'cannot_change(''BUFFER (SAMPLES)'', ${context[''BUFFER_ITEMS''.lower()]})']
documentation: |-
  Fading on and around a moving body, after IEEE 802.15.6, or a measured trace.

  nicta, 4g5 and trace are flat gains. The Rician models and hbc are filters, 16 samples late; hbc includes its loss.

  A complex input and output for each antenna, or `pdus` ports. `cmd` takes a PMT dict of live settings. The optional `gain` output is the gain that was applied. `channel` publishes the true impulse response.

  Sample rate (Hz), sample_rate: Complex samples a second.
  Phase rotation (Hz), phase_rate_hz: The sources give power only, so the gain is real unless this turns it.
  Model, model: Which measurement campaign to follow.
  Speed (km/h), speed_kmh: Of the wearer.
  Centre frequency (Hz), center_freq_hz: By default the measured one: 820, 915 or 2450 MHz; 0 for hbc.
  Position, position: Of the receiver; the sender is at the navel.
  Action, action: What the wearer does.
  Distribution, distribution: In place of the best fit.
  Maximum Doppler (Hz), doppler_hz: In place of that from the speed or the action.
  Unit mean power, normalize: Otherwise the power is relative to the still posture, or as measured.
  Distance (m), distance_m: Around the body. It sets K and the delay spread, and adds no loss.
  Random offsets, random_offsets: Once for the seed: the Rician K's deviation and delay spread, by default; or hbc's 5 dB and 10 degrees.
  Add its noise, noise: Of variance 2.55e-5.
  At the end, at_end: Keep the last gain, or start again.
  Seed, seed: The same seed repeats the run. None or -1 draws a fresh one and logs it.
  Trace file, trace_file: CSV, NPY or MAT, in dB, to replay.
  Column, trace_column: By name, or counted from 0.
  Values, trace_values: castalia is losses 5 ms apart.
  Step (s), trace_step_s: If the file has no time_s column.
  Fill gaps by, trace_gaps: floor is the trace's lowest level.
  Gap marker, trace_gap_value: A value that stands for a lost packet.
  Castalia node, trace_node: In place of the column: node 1 is the first.
  PDUs, not streams, pdus: Bursts come and go on the pdus ports, timed by tx_time or sample_index.
  True channel rate (Hz), publish_rate_hz: Messages on the channel port, per second of stream.
  Follow rx_time, follow_rx_time: Advance the clock over the gap that a later rx_time tag shows.
  Follow tx_time, follow_tx_time: Advance the clock between bursts, as their tx_time shows.
  Buffer (samples), buffer_items: Half of each buffer. By default 1 ms, within GNU Radio's own 4096 and 65536. Larger is faster, and slower to show a change behind a throttle.
file_format: 1
