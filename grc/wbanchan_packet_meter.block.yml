# Written by scripts/generate.py; change the code, not this file.
id: wbanchan_packet_meter
label: Packet Meter
category: '[WBAN Channels]'
flags: [python]
parameters:
- {id: packet_tag, label: Packet tag, dtype: string, default: packet_len, hide: part}
- {id: window, label: Window (packets), dtype: int, default: '100', hide: part}
inputs:
- {domain: stream, dtype: complex, label: sent}
- {domain: message, id: received, optional: true}
outputs:
- {domain: stream, dtype: float}
asserts: ['${ window >= 1 }']
templates:
  imports: from gnuradio import wbanchan
  make: |-
    wbanchan.packet_meter(
        packet_tag=${packet_tag},
        window=${window},
    )
  callbacks: ['cannot_change(''PACKET TAG'', ${context[''PACKET_TAG''.lower()]})', 'cannot_change(''WINDOW (PACKETS)'', ${context[''WINDOW''.lower()]})']
documentation: |-
  Counts packet tags on the sent stream and PDUs on the `received` port.

  For each packet sent it puts out the percentage received over the last `window` packets.

  The sent stream and the received PDUs in; a percentage out.

  Packet tag, packet_tag: The key that marks a packet's start.
  Window (packets), window: How many to average over.
file_format: 1
