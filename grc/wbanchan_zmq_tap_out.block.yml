# Written by scripts/generate.py; change the code, not this file.
id: wbanchan_zmq_tap_out
label: ZMQ Tap Out
category: '[WBAN Channels]'
flags: [python]
parameters:
- {id: address, label: Address, dtype: string, default: 'tcp://127.0.0.1:5555', hide: none}
- id: pattern
  label: Pattern
  dtype: string
  default: pub
  options: [pub, push]
  option_labels: ['Publish: never waits', 'Push: loses nothing']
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
  default: 'True'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- {id: key, label: Key, dtype: string, default: '', hide: part}
- {id: queue_messages, label: Queue (messages), dtype: int, default: '100', hide: part}
inputs:
- {domain: stream, dtype: complex}
outputs:
- {domain: stream, dtype: complex, optional: true}
asserts: ['${ address.isdigit() or address.strip().startswith((''tcp://'', ''ipc://'')) }', '${ queue_messages >= 1 }']
templates:
  imports: from gnuradio import wbanchan
  make: |-
    wbanchan.zmq_tap_out(
        address=${address},
        pattern=${pattern},
        pass_tags=${pass_tags},
        bind=${bind},
        key=${key},
        queue_messages=${queue_messages},
    )
  callbacks: ['cannot_change(''ADDRESS'', ${context[''ADDRESS''.lower()]})', 'cannot_change(''PATTERN'', ${context[''PATTERN''.lower()]})',
    'cannot_change(''PASS TAGS'', ${context[''PASS_TAGS''.lower()]})', 'cannot_change(''BIND'', ${context[''BIND''.lower()]})',
    'cannot_change(''KEY'', ${context[''KEY''.lower()]})', 'cannot_change(''QUEUE (MESSAGES)'', ${context[''QUEUE_MESSAGES''.lower()]})']
documentation: |-
  Copies a stream to a socket, in the format of GNU Radio's own ZeroMQ blocks. The stream output is optional.

  pub never stalls the flowgraph, and what a slow reader loses shows in the header's index. push loses nothing.

  A complex input, and its copy.

  Address, address: tcp://HOST:PORT, ipc://PATH, or a port on loopback.
  Pattern, pattern: The socket's type.
  Pass tags, pass_tags: A header with the sample index and the tags. Both ends must agree.
  Bind, bind: Otherwise connect. One end binds.
  Key, key: The topic, for pub and sub.
  Queue (messages), queue_messages: ZeroMQ's high-water mark.
file_format: 1
