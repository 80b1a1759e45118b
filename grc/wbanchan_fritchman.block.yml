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
  option_labels: [preset, custom]
  hide: none
- id: position
  label: Position
  dtype: string
  default: right-wrist
  options: [right-wrist, right-upper-arm, head, right-ear, shoulder, chest, right-rib, left-waist, right-thigh, right-ankle]
  option_labels: [right-wrist, right-upper-arm, head, right-ear, shoulder, chest, right-rib, left-waist, right-thigh, right-ankle]
  hide: ${ 'none' if model.lower() in ('preset',) else 'all' }
- id: action
  label: Action
  dtype: string
  default: walking
  options: [still, walking, up-down]
  option_labels: [still, walking, up-down]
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
  option_labels: [(default), gain, loss, castalia]
  hide: part
- {id: trace_step_s, label: Step (s), category: More, dtype: raw, default: None, hide: part}
- id: trace_gaps
  label: Fill gaps by
  category: More
  dtype: string
  default: interpolate
  options: [interpolate, hold, floor]
  option_labels: [interpolate, hold, floor]
  hide: part
- {id: trace_gap_value, label: Gap marker, category: More, dtype: raw, default: None, hide: part}
- {id: publish_rate_hz, label: True channel rate (Hz), dtype: real, default: '0', hide: part}
- id: follow_rx_time
  label: Follow rx_time
  category: More
  dtype: bool
  default: 'True'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- {id: buffer_items, label: Buffer (samples), category: More, dtype: raw, default: None, hide: part}
inputs:
- {domain: stream, dtype: complex}
- {domain: message, id: cmd, optional: true}
outputs:
- {domain: stream, dtype: complex}
- {domain: stream, dtype: complex, label: gain, optional: true}
- {domain: message, id: channel, optional: true}
asserts: ['${ sample_rate > 0 }', '${ threshold_db >= -300 }', '${ threshold_db <= 300 }', '${ seed >= -1 }', '${ publish_rate_hz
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
        publish_rate_hz=${publish_rate_hz},
        follow_rx_time=${follow_rx_time},
        buffer_items=${buffer_items},
    )
  callbacks: ['set_phase_rate_hz(${phase_rate_hz})', 'set_model(${model})', 'set_position(${position})', 'set_action(${action})',
    'set_transitions(${transitions})', 'set_mean_dwell_s(${mean_dwell_s})', 'set_threshold_db(${threshold_db})', 'set_publish_rate_hz(${publish_rate_hz})']
documentation: |-
  A flat gain that follows the five-state Fritchman model: above the threshold in S1 to S3, below it in S4 and S5.

  Every change of state is tagged `fritchman_state`, with the state's number. The presets are derived from 4g5.

  One complex input and output for each antenna. `cmd` takes a PMT dict of live settings. The optional `gain` output is the gain that was applied. `channel` publishes the true impulse response.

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
  True channel rate (Hz), publish_rate_hz: Messages on the channel port, per second of stream.
  Follow rx_time, follow_rx_time: Advance the clock over the gap that a later rx_time tag shows.
  Buffer (samples), buffer_items: By default 0.25 s, within 16384 to 262144. Small answers a slider sooner if a throttle is downstream.
file_format: 1
