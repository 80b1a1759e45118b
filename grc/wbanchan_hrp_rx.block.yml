# Written by scripts/generate.py; change the code, not this file.
id: wbanchan_hrp_rx
label: HRP UWB Receiver
category: '[WBAN Channels]'
flags: [python]
parameters:
- {id: sample_rate, label: Sample rate (Hz), dtype: real, default: '9.984e+08', hide: none}
- {id: code, label: Code, dtype: int, default: '9', hide: none}
- {id: sync_symbols, label: SYNC symbols, dtype: int, default: '64', hide: part}
- {id: sfd, label: SFD, dtype: int, default: '0', hide: part}
- {id: hrp_channel, label: HRP channel, dtype: raw, default: None, hide: part}
- id: pdus
  label: PDUs, not a stream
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
asserts: ['${ sample_rate % 499.2e6 == 0 }', '${ sample_rate > 0 }', '${ code >= 1 }', '${ code <= 32 }', '${ sync_symbols
    >= 16 }', '${ sync_symbols <= 4096 }', '${ sfd >= 0 }', '${ sfd <= 4 }']
templates:
  imports: from gnuradio import wbanchan
  make: |-
    wbanchan.hrp_rx(
        sample_rate=${sample_rate},
        code=${code},
        sync_symbols=${sync_symbols},
        sfd=${sfd},
        hrp_channel=${hrp_channel},
        pdus=${pdus},
    )
  callbacks: ['cannot_change(''SAMPLE RATE (HZ)'', ${context[''SAMPLE_RATE''.lower()]})', 'cannot_change(''CODE'', ${context[''CODE''.lower()]})',
    'cannot_change(''SYNC SYMBOLS'', ${context[''SYNC_SYMBOLS''.lower()]})', 'cannot_change(''SFD'', ${context[''SFD''.lower()]})',
    'cannot_change(''HRP CHANNEL'', ${context[''HRP_CHANNEL''.lower()]})', 'cannot_change(''PDUS, NOT A STREAM'', ${context[''PDUS''.lower()]})']
documentation: |-
  Finds IEEE 802.15.4 HRP UWB preambles, and gives a PDU of each one's channel response. Its marker_s is the first path's time of the marker, from the stream's start; it also has offset_hz, first_path_index and peak_to_noise_db.

  Samples in; PDUs of responses out. `failed` gives the count of frames that failed.

  Sample rate (Hz), sample_rate: A multiple of 499.2e6.
  Code, code: The preamble code's index.
  SYNC symbols, sync_symbols: 16, 64, 1024 or 4096; to 256 from code 25.
  SFD, sfd: 0 is that of 802.15.4a, and the rest are 4z's.
  HRP channel, hrp_channel: Gives its pulse, and checks the code.
  PDUs, not a stream, pdus: Samples come or go as a burst in each message on `bursts`.
file_format: 1
