# Written by scripts/generate.py; change the code, not this file.
id: wbanchan_zmq_tap_in
label: ZMQ Tap In
category: '[WBAN Channels]'
flags: [python]
parameters:
- {id: address, label: Address, dtype: string, default: 'tcp://127.0.0.1:5555', hide: none}
- id: pattern
  label: Pattern
  dtype: string
  default: sub
  options: [sub, pull]
  option_labels: ['Subscribe: may miss samples', 'Pull: loses nothing']
  hide: none
- id: pass_tags
  label: Pass tags
  dtype: bool
  default: 'True'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- id: bind
  label: Bind
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- {id: key, label: Key, dtype: string, default: '', hide: part}
- {id: queue_messages, label: Queue (messages), dtype: int, default: '100', hide: part}
- id: fill_gaps
  label: Fill gaps with zeros
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- {id: max_gap, label: Longest gap (samples), dtype: int, default: '1073741824', hide: part}
outputs:
- {domain: stream, dtype: complex}
asserts: ['${ address.isdigit() or address.strip().startswith((''tcp://'', ''ipc://'')) }', '${ pass_tags or not fill_gaps
    }', '${ queue_messages >= 1 }', '${ max_gap >= 0 }']
templates:
  imports: from gnuradio import wbanchan
  make: |-
    wbanchan.zmq_tap_in(
        address=${address},
        pattern=${pattern},
        pass_tags=${pass_tags},
        bind=${bind},
        key=${key},
        queue_messages=${queue_messages},
        fill_gaps=${fill_gaps},
        max_gap=${max_gap},
    )
  callbacks: ['cannot_change(''ADDRESS'', ${context[''ADDRESS''.lower()]})', 'cannot_change(''PATTERN'', ${context[''PATTERN''.lower()]})',
    'cannot_change(''PASS TAGS'', ${context[''PASS_TAGS''.lower()]})', 'cannot_change(''BIND'', ${context[''BIND''.lower()]})',
    'cannot_change(''KEY'', ${context[''KEY''.lower()]})', 'cannot_change(''QUEUE (MESSAGES)'', ${context[''QUEUE_MESSAGES''.lower()]})',
    'cannot_change(''FILL GAPS WITH ZEROS'', ${context[''FILL_GAPS''.lower()]})', 'cannot_change(''LONGEST GAP (SAMPLES)'',
      ${context[''MAX_GAP''.lower()]})']
documentation: |-
  Brings in a stream in the format of GNU Radio's own ZeroMQ blocks.

  With pass_tags, a jump forward in the header's index is tagged `zmq_gap` with the samples lost, and can be filled with zeros. A jump back, or one beyond max_gap, is tagged `zmq_restart`. Bad messages are named once, and skipped. `counters` counts all of these, and the samples that were still queued at a stop.

  One complex output.

  Address, address: tcp://HOST:PORT, ipc://PATH, or a port on loopback.
  Pattern, pattern: The socket's type.
  Pass tags, pass_tags: A header with the sample index and the tags. Both ends must agree.
  Bind, bind: Otherwise connect. One end binds.
  Key, key: The topic, for pub and sub.
  Queue (messages), queue_messages: ZeroMQ's high-water mark.
  Fill gaps with zeros, fill_gaps: So that time stays right.
  Longest gap (samples), max_gap: A longer jump counts as a restart.
file_format: 1
