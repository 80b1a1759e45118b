# Written by scripts/generate.py; change the code, not this file.
id: wbanchan_oqpsk_rx
label: O-QPSK Receiver
category: '[WBAN Channels]'
flags: [python]
parameters:
- {id: sample_rate, label: Sample rate (Hz), dtype: real, default: 4e+06, hide: none}
- {id: pcap_file, label: Capture file, dtype: file_save, default: '', hide: part}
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
- {domain: stream, dtype: complex, hide: '${ pdus }'}
- {domain: message, id: bursts, optional: true, hide: '${ not pdus }'}
outputs:
- {domain: message, id: pdus, optional: true}
- {domain: message, id: failed, optional: true}
asserts: ['${ sample_rate % 2e6 == 0 }', '${ sample_rate > 0 }']
templates:
  imports: from gnuradio import wbanchan
  make: |-
    wbanchan.oqpsk_rx(
        sample_rate=${sample_rate},
        pcap_file=${pcap_file},
        pdus=${pdus},
        with_check_sequence=${with_check_sequence},
    )
  callbacks: ['cannot_change(''SAMPLE RATE (HZ)'', ${context[''SAMPLE_RATE''.lower()]})', 'cannot_change(''CAPTURE FILE'',
      ${context[''PCAP_FILE''.lower()]})', 'cannot_change(''PDUS, NOT A STREAM'', ${context[''PDUS''.lower()]})', 'cannot_change(''PDUS
      HOLD THE CHECK SEQUENCE'', ${context[''WITH_CHECK_SEQUENCE''.lower()]})']
documentation: |-
  Gives a PDU for each IEEE 802.15.4 O-QPSK frame whose check sequence is good, with its sample_index, level_dbfs and offset_hz. It finds time, phase and up to 110 ppm of offset by itself, at any level.

  Samples in; PDUs of bytes out. `failed` gives the count of frames that failed.

  Sample rate (Hz), sample_rate: 2 to 32 times 2e6.
  Capture file, pcap_file: For Wireshark.
  PDUs, not a stream, pdus: Samples come or go as a burst in each message on `bursts`.
  PDUs hold the check sequence, with_check_sequence: As those of gr-ieee802-15-4 do.
file_format: 1
