# Written by scripts/generate.py; change the code, not this file.
id: wbanchan_fritchman
label: Fritchman Channel
category: '[WBAN Channels]'
flags: [python]
parameters:
- {id: sample_rate, label: Sample rate (Hz), dtype: real, default: samp_rate, hide: part}
- {id: phase_rate_hz, label: Phase rotation (Hz), category: More, dtype: real, default: '0', hide: part}
- id: model
  label: Model
  dtype: string
  default: preset
  options: [preset, custom]
  option_labels: [By position and action, Your own numbers]
  hide: none
- id: position
  label: Position
  dtype: string
  default: right-wrist
  options: [right-wrist, right-upper-arm, head, right-ear, shoulder, chest, right-rib, left-waist, right-thigh, right-ankle]
  option_labels: [Right wrist, Right upper arm, Head, Right ear, Shoulder, Chest, Right rib, Left waist, Right thigh, Right
      ankle]
  hide: ${ 'none' if model.lower() in ('preset',) else 'all' }
- id: action
  label: Action
  dtype: string
  default: walking
  options: [still, walking, up-down]
  option_labels: [Standing still, Walking, Standing up and sitting down]
  hide: ${ 'none' if model.lower() in ('preset',) else 'all' }
- {id: transitions, label: Transitions, dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''custom'',) else
    ''all'' }'}
- {id: mean_dwell_s, label: Mean dwell times (s), dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''custom'',)
    else ''all'' }'}
- {id: threshold_db, label: Threshold (dB), dtype: real, default: '-10', hide: '${ ''part'' if model.lower() in (''custom'',)
    else ''all'' }'}
- {id: seed, label: Seed, dtype: int, default: '-1', hide: part}
- {id: trace_file, label: Trace file, category: More, dtype: file_open, default: '', hide: part}
- {id: trace_column, label: Column, category: More, dtype: string, default: '', hide: part}
- id: trace_values
  label: Values
  category: More
  dtype: string
  default: ''
  options: ['', gain, loss, castalia]
  option_labels: [The model's own, Gains in dB, Losses in dB, 'Castalia: losses 5 ms apart']
  hide: part
- {id: trace_step_s, label: Step (s), category: More, dtype: raw, default: None, hide: part}
- id: trace_gaps
  label: Fill gaps by
  category: More
  dtype: string
  default: interpolate
  options: [interpolate, hold, floor]
  option_labels: [A straight line, The last value, The lowest level]
  hide: part
- {id: trace_gap_value, label: Gap marker, category: More, dtype: raw, default: None, hide: part}
- {id: trace_node, label: Castalia node, category: More, dtype: raw, default: None, hide: part}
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
- {id: verdict, label: Settings, dtype: '${ wbanchan._grc.check(''fritchman'', locals()) if ''wbanchan'' in globals() else
    ''raw'' }', default: '0', hide: all}
inputs:
- {domain: stream, dtype: complex, hide: '${ pdus }'}
- {domain: message, id: cmd, optional: true}
- {domain: message, id: pdus, optional: true, hide: '${ not pdus }'}
outputs:
- {domain: stream, dtype: complex, hide: '${ pdus }'}
- {domain: stream, dtype: complex, label: gain, optional: true, hide: '${ pdus }'}
- {domain: message, id: channel, optional: true}
- {domain: message, id: pdus, optional: true, hide: '${ not pdus }'}
asserts: ['${ sample_rate >= 1e-06 }', '${ threshold_db >= -300 }', '${ threshold_db <= 300 }', '${ seed >= -1 }', '${ publish_rate_hz
    >= 0 }']
templates:
  imports: from gnuradio import wbanchan
  make: |-
    wbanchan.fritchman.from_grc(
        sample_rate=${sample_rate},
        phase_rate_hz=${phase_rate_hz},
        model=${model},
        position=${position},
        action=${action},
        transitions=${transitions},
        mean_dwell_s=${mean_dwell_s},
        threshold_db=${threshold_db},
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
    'set_model(${model})', 'set_position(${position})', 'set_action(${action})', 'set_transitions(${transitions})', 'set_mean_dwell_s(${mean_dwell_s})',
    'set_threshold_db(${threshold_db})', 'cannot_change(''SEED'', ${context[''SEED''.lower()]})', 'cannot_change(''TRACE FILE'',
      ${context[''TRACE_FILE''.lower()]})', 'cannot_change(''COLUMN'', ${context[''TRACE_COLUMN''.lower()]})', 'cannot_change(''VALUES'',
      ${context[''TRACE_VALUES''.lower()]})', 'cannot_change(''STEP (S)'', ${context[''TRACE_STEP_S''.lower()]})', 'cannot_change(''FILL
      GAPS BY'', ${context[''TRACE_GAPS''.lower()]})', 'cannot_change(''GAP MARKER'', ${context[''TRACE_GAP_VALUE''.lower()]})',
    'cannot_change(''CASTALIA NODE'', ${context[''TRACE_NODE''.lower()]})', 'cannot_change(''PDUS, NOT STREAMS'', ${context[''PDUS''.lower()]})',
    'set_publish_rate_hz(${publish_rate_hz})', 'cannot_change(''FOLLOW RX_TIME'', ${context[''FOLLOW_RX_TIME''.lower()]})',
    'cannot_change(''FOLLOW TX_TIME'', ${context[''FOLLOW_TX_TIME''.lower()]})', 'cannot_change(''BUFFER (SAMPLES)'', ${context[''BUFFER_ITEMS''.lower()]})']
documentation: |-
  A flat gain that follows the five-state Fritchman model: above the threshold in S1 to S3, below it in S4 and S5.

  Every change of state is tagged `fritchman_state`, with the state's number. The presets are derived from 4g5.

  A complex input and output for each antenna, or `pdus` ports. `cmd` takes a PMT dict of live settings. The optional `gain` output is the gain that was applied. `channel` publishes the true impulse response.

  Sample rate (Hz), sample_rate: Complex samples a second.
  Phase rotation (Hz), phase_rate_hz: The sources give power only, so the gain is real unless this turns it.
  Model, model: A preset, or your own numbers.
  Position, position: Of the receiver.
  Action, action: What the wearer does.
  Transitions, transitions: The chance that a run in state i is followed by one in j.
  Mean dwell times (s), mean_dwell_s: For S1 to S5; 0 for a state that is never used.
  Threshold (dB), threshold_db: Between good and bad.
  Seed, seed: The same seed repeats the run. None or -1 draws a fresh one and logs it.
  Trace file, trace_file: CSV, NPY or MAT, in dB, to fit the model to, with its mean power at 0 dB.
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
