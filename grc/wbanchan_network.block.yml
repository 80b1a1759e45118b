# Written by scripts/generate.py; change the code, not this file.
id: wbanchan_network
label: Network
category: '[WBAN Channels]'
flags: [python]
parameters:
- {id: link_file, label: Link file, dtype: file_open, default: '', hide: none}
- {id: seed, label: Seed, dtype: int, default: '-1', hide: part}
- {id: num_antennas, label: Antennas, dtype: int, default: '5', hide: part}
- id: pdus
  label: PDUs, not streams
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- {id: publish_rate_hz, label: True channel rate (Hz), dtype: real, default: '0', hide: part}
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
- {id: verdict, label: Settings, dtype: '${ wbanchan._grc.check(''network'', locals()) if ''wbanchan'' in globals() else ''raw''
    }', default: '0', hide: all}
inputs:
- {domain: stream, dtype: complex, multiplicity: '${ num_antennas }', hide: '${ pdus }'}
- {domain: message, id: cmd, optional: true}
- {domain: message, id: pdus, optional: true, hide: '${ not pdus }'}
outputs:
- {domain: stream, dtype: complex, multiplicity: '${ num_antennas }', hide: '${ pdus }'}
- {domain: message, id: channel, optional: true}
- {domain: message, id: pdus, optional: true, hide: '${ not pdus }'}
asserts: ['${ seed >= -1 }', '${ num_antennas >= 1 }', '${ num_antennas <= 4096 }', '${ publish_rate_hz >= 0 }']
templates:
  imports: from gnuradio import wbanchan
  make: |-
    wbanchan.network.from_grc(
        link_file=${link_file},
        seed=${seed},
        num_antennas=${num_antennas},
        pdus=${pdus},
        publish_rate_hz=${publish_rate_hz},
        follow_rx_time=${follow_rx_time},
        follow_tx_time=${follow_tx_time},
        buffer_items=${buffer_items},
    )
  callbacks: ['cannot_change(''LINK FILE'', ${context[''LINK_FILE''.lower()]})', 'cannot_change(''SEED'', ${context[''SEED''.lower()]})',
    'cannot_change(''ANTENNAS'', ${context[''NUM_ANTENNAS''.lower()]})', 'cannot_change(''PDUS, NOT STREAMS'', ${context[''PDUS''.lower()]})',
    'set_publish_rate_hz(${publish_rate_hz})', 'cannot_change(''FOLLOW RX_TIME'', ${context[''FOLLOW_RX_TIME''.lower()]})',
    'cannot_change(''FOLLOW TX_TIME'', ${context[''FOLLOW_TX_TIME''.lower()]})', 'cannot_change(''BUFFER (SAMPLES)'', ${context[''BUFFER_ITEMS''.lower()]})']
documentation: |-
  Nodes and the channels between them, from a link file. Its rows are the nodes' antennas, in the file's order.

  Say where the nodes are, and each pair gets its scenario, loss, fading, time of flight and Doppler. A live setting is a name and a key, as in update(**{"gateway.position_m": [2, 3, 2]}).

  A complex input and output for each antenna, or `pdus` ports. `cmd` takes a PMT dict of live settings. `channel` publishes the true impulse response.

  Link file, link_file: YAML, or a dict. In GRC, none is examples/ward.yml.
  Seed, seed: In place of the file's. None or -1 leaves it to the file.
  Antennas, num_antennas: Of all its nodes together.
  PDUs, not streams, pdus: Bursts come and go on the pdus ports, timed by tx_time or sample_index.
  True channel rate (Hz), publish_rate_hz: Messages on the channel port, per second of stream.
  Follow rx_time, follow_rx_time: Advance the clock over the gap that a later rx_time tag shows.
  Follow tx_time, follow_tx_time: Advance the clock between bursts, as their tx_time shows.
  Buffer (samples), buffer_items: Half of each buffer. By default 1 ms, within GNU Radio's own 4096 and 65536. Larger is faster, and slower to show a change behind a throttle.
file_format: 1
