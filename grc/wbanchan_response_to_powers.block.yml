# Written by scripts/generate.py; change the code, not this file.
id: wbanchan_response_to_powers
label: True Channel to Powers
category: '[WBAN Channels]'
flags: [python]
parameters:
- {id: length, label: Taps, dtype: int, default: '64', hide: part}
- {id: floor_db, label: Floor (dB), dtype: real, default: '-60', hide: part}
inputs:
- {domain: message, id: channel, optional: true}
outputs:
- {domain: message, id: powers, optional: true}
asserts: ['${ length >= 1 }']
templates:
  imports: from gnuradio import wbanchan
  make: |-
    wbanchan.response_to_powers(
        length=${length},
        floor_db=${floor_db},
    )
  callbacks: ['cannot_change(''TAPS'', ${context[''LENGTH''.lower()]})', 'cannot_change(''FLOOR (DB)'', ${context[''FLOOR_DB''.lower()]})']
documentation: |-
  Turns each message of a channel's true-channel port into a PDU of `length` tap powers in dB, for a time sink.

  Messages in and out.

  Taps, length: How many to show.
  Floor (dB), floor_db: The level of an empty tap.
file_format: 1
