# Written by scripts/generate.py; change the code, not this file.
id: wbanchan_oqpsk_tx
label: O-QPSK Transmitter
category: '[WBAN Channels]'
flags: [python]
parameters:
- {id: sample_rate, label: Sample rate (Hz), dtype: real, default: 4e+06, hide: none}
- {id: gap_samples, label: Gap (samples), dtype: int, default: '768', hide: part}
- id: idle_zeros
  label: Zeros while idle
  dtype: bool
  default: 'True'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- id: pdus
  label: PDUs, not a stream
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- id: with_check_sequence
  label: PDUs hold the check sequence
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
inputs:
- {domain: message, id: pdus, optional: true}
outputs:
- {domain: stream, dtype: complex, hide: '${ pdus }'}
- {domain: message, id: bursts, optional: true, hide: '${ not pdus }'}
asserts: ['${ sample_rate % 2e6 == 0 }', '${ sample_rate > 0 }', '${ gap_samples >= 0 }']
templates:
  imports: from gnuradio import wbanchan
  make: |-
    wbanchan.oqpsk_tx(
        sample_rate=${sample_rate},
        gap_samples=${gap_samples},
        idle_zeros=${idle_zeros},
        pdus=${pdus},
        with_check_sequence=${with_check_sequence},
    )
  callbacks: ['cannot_change(''SAMPLE RATE (HZ)'', ${context[''SAMPLE_RATE''.lower()]})', 'cannot_change(''GAP (SAMPLES)'',
      ${context[''GAP_SAMPLES''.lower()]})', 'cannot_change(''ZEROS WHILE IDLE'', ${context[''IDLE_ZEROS''.lower()]})', 'cannot_change(''PDUS,
      NOT A STREAM'', ${context[''PDUS''.lower()]})', 'cannot_change(''PDUS HOLD THE CHECK SEQUENCE'', ${context[''WITH_CHECK_SEQUENCE''.lower()]})']
documentation: |-
  Sends each PDU of up to 125 octets as an IEEE 802.15.4 O-QPSK frame of unit power, with its check sequence. The PDU's dict, such as its tx_time, becomes tags on the frame's first sample.

  PDUs of bytes in; samples out.

  Sample rate (Hz), sample_rate: 2 to 32 times 2e6.
  Gap (samples), gap_samples: Zeros after each burst. packet_len counts them.
  Zeros while idle, idle_zeros: Keeps the stream, and so the channel's clock, running. Turn it off for a tagged stream block, for a USRP Sink with a length tag, and for tx_time.
  PDUs, not a stream, pdus: Samples come or go as a burst in each message on `bursts`.
  PDUs hold the check sequence, with_check_sequence: As those of gr-ieee802-15-4 do.
file_format: 1
