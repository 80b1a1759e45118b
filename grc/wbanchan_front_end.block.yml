# Written by scripts/generate.py; change the code, not this file.
id: wbanchan_front_end
label: Front End
category: '[WBAN Channels]'
flags: [python]
parameters:
- id: side
  label: Side
  dtype: string
  default: tx
  options: [tx, rx]
  option_labels: [Transmitter, Receiver]
  hide: part
- {id: iq_gain_db, label: IQ gain (dB), dtype: real, default: '0', hide: none}
- {id: iq_phase_deg, label: IQ phase (deg), dtype: real, default: '0', hide: none}
- {id: dc_offset, label: DC offset, dtype: raw, default: None, hide: part}
- id: amplifier
  label: Amplifier
  dtype: string
  default: 'off'
  options: ['off', rapp, saleh]
  option_labels: [None, 'Rapp: solid state', 'Saleh: travelling-wave tube']
  hide: none
- {id: saturation_dbfs, label: Saturation (dBFS), dtype: real, default: '8', hide: '${ ''part'' if amplifier.lower() in (''rapp'',
    ''saleh'') else ''all'' }'}
- {id: smoothness, label: Rapp's p, dtype: real, default: '3', hide: '${ ''part'' if amplifier.lower() in (''rapp'',) else
    ''all'' }'}
- {id: saleh_coefficients, label: Saleh's coefficients, category: More, dtype: raw, default: None, hide: '${ ''part'' if amplifier.lower()
    in (''saleh'',) else ''all'' }'}
- {id: second_order, label: Second-order term, category: More, dtype: raw, default: None, hide: part}
- {id: third_order, label: Third-order term, category: More, dtype: raw, default: None, hide: part}
- {id: adc_bits, label: Converter bits, dtype: raw, default: None, hide: none}
- {id: full_scale, label: Full scale, dtype: raw, default: None, hide: part}
- {id: seed, label: Seed, category: More, dtype: int, default: '0', hide: part}
- {id: num_antennas, label: Antennas, dtype: int, default: '1', hide: part}
- id: pdus
  label: PDUs, not streams
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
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
- {id: verdict, label: Settings, dtype: '${ wbanchan._grc.check(''front-end'', locals()) if ''wbanchan'' in globals() else
    ''raw'' }', default: '0', hide: all}
inputs:
- {domain: stream, dtype: complex, multiplicity: '${ num_antennas }', hide: '${ pdus }'}
- {domain: message, id: cmd, optional: true}
- {domain: message, id: pdus, optional: true, hide: '${ not pdus }'}
outputs:
- {domain: stream, dtype: complex, multiplicity: '${ num_antennas }', hide: '${ pdus }'}
- {domain: message, id: pdus, optional: true, hide: '${ not pdus }'}
asserts: ['${ iq_gain_db >= -60 }', '${ iq_gain_db <= 60 }', '${ iq_phase_deg >= -90 }', '${ iq_phase_deg <= 90 }', '${ saturation_dbfs
    >= -150 }', '${ saturation_dbfs <= 150 }', '${ smoothness >= 0.1 }', '${ smoothness <= 1000 }', '${ seed >= -1 }', '${
    num_antennas >= 1 }', '${ num_antennas <= 4096 }']
templates:
  imports: from gnuradio import wbanchan
  make: |-
    wbanchan.front_end.from_grc(
        side=${side},
        iq_gain_db=${iq_gain_db},
        iq_phase_deg=${iq_phase_deg},
        dc_offset=${dc_offset},
        amplifier=${amplifier},
        saturation_dbfs=${saturation_dbfs},
        smoothness=${smoothness},
        saleh_coefficients=${saleh_coefficients},
        second_order=${second_order},
        third_order=${third_order},
        adc_bits=${adc_bits},
        full_scale=${full_scale},
        seed=${seed},
        num_antennas=${num_antennas},
        pdus=${pdus},
        follow_rx_time=${follow_rx_time},
        follow_tx_time=${follow_tx_time},
        buffer_items=${buffer_items},
    )
  callbacks: ['cannot_change(''SIDE'', ${context[''SIDE''.lower()]})', 'set_iq_gain_db(${iq_gain_db})', 'set_iq_phase_deg(${iq_phase_deg})',
    'set_dc_offset(${dc_offset})', 'set_amplifier(${amplifier})', 'set_saturation_dbfs(${saturation_dbfs})', 'set_smoothness(${smoothness})',
    'set_saleh_coefficients(${saleh_coefficients})', 'set_second_order(${second_order})', 'set_third_order(${third_order})',
    'set_adc_bits(${adc_bits})', 'set_full_scale(${full_scale})', 'cannot_change(''SEED'', ${context[''SEED''.lower()]})',
    'cannot_change(''ANTENNAS'', ${context[''NUM_ANTENNAS''.lower()]})', 'cannot_change(''PDUS, NOT STREAMS'', ${context[''PDUS''.lower()]})',
    'cannot_change(''FOLLOW RX_TIME'', ${context[''FOLLOW_RX_TIME''.lower()]})', 'cannot_change(''FOLLOW TX_TIME'', ${context[''FOLLOW_TX_TIME''.lower()]})',
    'cannot_change(''BUFFER (SAMPLES)'', ${context[''BUFFER_ITEMS''.lower()]})']
documentation: |-
  IQ imbalance, DC, an amplifier that compresses, and a converter's bits and clipping. Each is off by default.

  A transmitter applies IQ imbalance, DC and the amplifier in that order, and a receiver the amplifier first. The converter comes last. The impulse response is the gain that a weak signal meets, without its image.

  A complex input and output for each antenna, or `pdus` ports. `cmd` takes a PMT dict of live settings.

  Side, side: It sets the order of the parts, and the form of the IQ imbalance.
  IQ gain (dB), iq_gain_db: Of I against Q.
  IQ phase (deg), iq_phase_deg: The error of I's axis.
  DC offset, dc_offset: Added to each sample, as 0.01+0.02j.
  Amplifier, amplifier: Rapp has a gain of 1 for weak signals, and Saleh of 2.16.
  Saturation (dBFS), saturation_dbfs: The input level that the law counts from. The default is 8 dB of back-off for unit power.
  Rapp's p, smoothness: A larger one is a sharper knee.
  Saleh's coefficients, saleh_coefficients: Alpha and beta of gain, then of phase. By default 2.1587, 1.1517, 4.0033, 9.104.
  Second-order term, second_order: b in x + b (x^2 + |x|^2), before the amplifier.
  Third-order term, third_order: b in x + b x |x|^2, before the amplifier.
  Converter bits, adc_bits: For each of I and Q, which clip at full_scale.
  Full scale, full_scale: Where I and Q clip: by default 1 with adc_bits, or else nowhere.
  Seed, seed: Nothing here is random; it is taken so that every stage has one.
  Antennas, num_antennas: An input and an output each.
  PDUs, not streams, pdus: Bursts come and go on the pdus ports, timed by tx_time or sample_index.
  Follow rx_time, follow_rx_time: Advance the clock over the gap that a later rx_time tag shows.
  Follow tx_time, follow_tx_time: Advance the clock between bursts, as their tx_time shows.
  Buffer (samples), buffer_items: Half of each buffer. By default 1 ms, within GNU Radio's own 4096 and 65536. Larger is faster, and slower to show a change behind a throttle.
file_format: 1
