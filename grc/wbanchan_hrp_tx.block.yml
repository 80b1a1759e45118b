# Written by scripts/generate.py; change the code, not this file.
id: wbanchan_hrp_tx
label: HRP UWB Transmitter
category: '[WBAN Channels]'
flags: [python]
parameters:
- {id: sample_rate, label: Sample rate (Hz), dtype: real, default: '9.984e+08', hide: none}
- {id: code, label: Code, dtype: int, default: '9', hide: none}
- {id: sync_symbols, label: SYNC symbols, dtype: int, default: '64', hide: part}
- {id: sfd, label: SFD, dtype: int, default: '0', hide: part}
- {id: hrp_channel, label: HRP channel, dtype: raw, default: None, hide: part}
- id: repeat
  label: Repeat
  dtype: bool
  default: 'True'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- {id: gap_samples, label: Gap (samples), dtype: int, default: '26848', hide: part}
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
inputs:
- {domain: message, id: trigger, optional: true}
outputs:
- {domain: stream, dtype: complex, hide: '${ pdus }'}
- {domain: message, id: bursts, optional: true, hide: '${ not pdus }'}
asserts: ['${ sample_rate % 499.2e6 == 0 }', '${ sample_rate > 0 }', '${ code >= 1 }', '${ code <= 32 }', '${ sync_symbols
    >= 16 }', '${ sync_symbols <= 4096 }', '${ sfd >= 0 }', '${ sfd <= 4 }', '${ gap_samples >= 0 }']
templates:
  imports: from gnuradio import wbanchan
  make: |-
    wbanchan.hrp_tx(
        sample_rate=${sample_rate},
        code=${code},
        sync_symbols=${sync_symbols},
        sfd=${sfd},
        hrp_channel=${hrp_channel},
        repeat=${repeat},
        gap_samples=${gap_samples},
        idle_zeros=${idle_zeros},
        pdus=${pdus},
    )
  callbacks: ['cannot_change(''SAMPLE RATE (HZ)'', ${context[''SAMPLE_RATE''.lower()]})', 'cannot_change(''CODE'', ${context[''CODE''.lower()]})',
    'cannot_change(''SYNC SYMBOLS'', ${context[''SYNC_SYMBOLS''.lower()]})', 'cannot_change(''SFD'', ${context[''SFD''.lower()]})',
    'cannot_change(''HRP CHANNEL'', ${context[''HRP_CHANNEL''.lower()]})', 'cannot_change(''REPEAT'', ${context[''REPEAT''.lower()]})',
    'cannot_change(''GAP (SAMPLES)'', ${context[''GAP_SAMPLES''.lower()]})', 'cannot_change(''ZEROS WHILE IDLE'', ${context[''IDLE_ZEROS''.lower()]})',
    'cannot_change(''PDUS, NOT A STREAM'', ${context[''PDUS''.lower()]})']
documentation: |-
  Sends the SYNC and SFD of IEEE 802.15.4 HRP UWB at unit power: over and over, or once for each message on `trigger`. The marker is the first sample after a burst, which is `burst_len` samples after that tag.

  Any message in; samples out.

  Sample rate (Hz), sample_rate: A multiple of 499.2e6.
  Code, code: The preamble code's index.
  SYNC symbols, sync_symbols: 16, 64, 1024 or 4096; to 256 from code 25.
  SFD, sfd: 0 is that of 802.15.4a, and the rest are 4z's.
  HRP channel, hrp_channel: Gives its pulse, and checks the code.
  Repeat, repeat: In a stream, send without waiting for a trigger.
  Gap (samples), gap_samples: Zeros after each burst. packet_len counts them.
  Zeros while idle, idle_zeros: Keeps the stream, and so the channel's clock, running. Turn it off for a tagged stream block, for a USRP Sink with a length tag, and for tx_time.
  PDUs, not a stream, pdus: Samples come or go as a burst in each message on `bursts`.
file_format: 1
