# Written by scripts/generate.py; change the code, not this file.
id: wbanchan_loop_timer
label: USRP Loop Timer
category: '[WBAN Channels]'
flags: [python]
parameters:
- {id: sample_rate, label: Sample rate (Hz), dtype: real, default: samp_rate, hide: part}
- {id: delay_s, label: Loop delay (s), dtype: real, default: '0.05', hide: none}
- {id: num_antennas, label: Antennas, dtype: int, default: '1', hide: part}
inputs:
- {domain: stream, dtype: complex, multiplicity: '${ num_antennas }'}
outputs:
- {domain: stream, dtype: complex, multiplicity: '${ num_antennas }'}
asserts: ['${ sample_rate > 0 }', '${ delay_s > 0 }', '${ num_antennas >= 1 }', '${ num_antennas <= 16 }']
templates:
  imports: from gnuradio import wbanchan
  make: |-
    wbanchan.loop_timer(
        sample_rate=${sample_rate},
        delay_s=${delay_s},
        num_antennas=${num_antennas},
    )
  callbacks: ['cannot_change(''SAMPLE RATE (HZ)'', ${context[''SAMPLE_RATE''.lower()]})', 'cannot_change(''LOOP DELAY (S)'',
      ${context[''DELAY_S''.lower()]})', 'cannot_change(''ANTENNAS'', ${context[''NUM_ANTENNAS''.lower()]})']
documentation: |-
  Turns rx_time into tx_time and burst tags, so that every sample is sent delay_s after it was received.

  After an overflow one zero sample ends the burst, and the next starts at its own time. Samples before the first rx_time have no time, and are dropped. `gaps` counts the overflows. No other tag passes, as UHD would obey some.

  One complex input and output for each antenna.

  Sample rate (Hz), sample_rate: The radio's actual rate.
  Loop delay (s), delay_s: From receiving a sample to sending it.
  Antennas, num_antennas: An input and an output each.
file_format: 1
