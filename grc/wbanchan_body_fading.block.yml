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
  option_labels: [nicta, 4g5, rician-900m, rician-2g4, hbc, trace]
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
  option_labels: [right-wrist, right-upper-arm, head, right-ear, shoulder, chest, right-rib, left-waist, right-thigh, right-ankle]
  hide: ${ 'none' if model.lower() in ('4g5',) else 'all' }
- id: action
  label: Action
  dtype: string
  default: walking
  options: [still, walking, up-down]
  option_labels: [still, walking, up-down]
  hide: ${ 'none' if model.lower() in ('4g5',) else 'all' }
- id: distribution
  label: Distribution
  category: More
  dtype: string
  default: ''
  options: ['', normal, log-normal, weibull]
  option_labels: [(default), normal, log-normal, weibull]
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
- {id: distance_m, label: Distance (m), dtype: real, default: '0.3', hide: '${ ''none'' if model.lower() in (''rician-900m'',
    ''rician-2g4'') else ''all'' }'}
- id: random_offsets
  label: Random offsets
  category: More
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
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
  option_labels: [hold, loop]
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
  option_labels: [(default), gain, loss, castalia]
  hide: ${ 'part' if model.lower() in ('trace',) else 'all' }
- {id: trace_step_s, label: Step (s), dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''trace'',) else
    ''all'' }'}
- id: trace_gaps
  label: Fill gaps by
  dtype: string
  default: interpolate
  options: [interpolate, hold, floor]
  option_labels: [interpolate, hold, floor]
  hide: ${ 'part' if model.lower() in ('trace',) else 'all' }
- {id: trace_gap_value, label: Gap marker, dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''trace'',)
    else ''all'' }'}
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
asserts: ['${ sample_rate > 0 }', '${ speed_kmh >= 0 }', '${ distance_m > 0 }', '${ seed >= -1 }', '${ publish_rate_hz >=
    0 }']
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
        publish_rate_hz=${publish_rate_hz},
        follow_rx_time=${follow_rx_time},
        buffer_items=${buffer_items},
    )
  callbacks: ['set_phase_rate_hz(${phase_rate_hz})', 'set_speed_kmh(${speed_kmh})', 'set_center_freq_hz(${center_freq_hz})',
    'set_position(${position})', 'set_action(${action})', 'set_distribution(${distribution})', 'set_doppler_hz(${doppler_hz})',
    'set_normalize(${normalize})', 'set_distance_m(${distance_m})', 'set_publish_rate_hz(${publish_rate_hz})']
documentation: |-
  Fading on and around a moving body, after IEEE 802.15.6, or a measured trace.

  nicta, 4g5 and trace are flat gains. The Rician models and hbc are filters, 16 samples late; hbc includes its loss.

  One complex input and output for each antenna. `cmd` takes a PMT dict of live settings. The optional `gain` output is the gain that was applied. `channel` publishes the true impulse response.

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
  Random offsets, random_offsets: Draw K's deviation, or hbc's offsets of up to 5 dB and 10 degrees, once.
  Add its noise, noise: Of variance 2.55e-5.
  At the end, at_end: Keep the last gain, or start again.
  Seed, seed: The same seed repeats the run. None or -1 draws a fresh one and logs it.
  Trace file, trace_file: CSV, NPY or MAT, in dB, to replay.
  Column, trace_column: By name, or counted from 0.
  Values, trace_values: castalia is losses 5 ms apart.
  Step (s), trace_step_s: If the file has no time_s column.
  Fill gaps by, trace_gaps: floor is the trace's lowest level.
  Gap marker, trace_gap_value: A value that stands for a lost packet.
  True channel rate (Hz), publish_rate_hz: Messages on the channel port, per second of stream.
  Follow rx_time, follow_rx_time: Advance the clock over the gap that a later rx_time tag shows.
  Buffer (samples), buffer_items: By default 0.25 s, within 16384 to 262144. Small answers a slider sooner if a throttle is downstream.
file_format: 1
