# Written by scripts/generate.py; change the code, not this file.
id: wbanchan_limiter
label: Limiter
category: '[WBAN Channels]'
flags: [python]
parameters:
- {id: ceiling, label: Ceiling, dtype: real, default: '1', hide: none}
- {id: num_antennas, label: Antennas, dtype: int, default: '1', hide: part}
inputs:
- {domain: stream, dtype: complex, multiplicity: '${ num_antennas }'}
outputs:
- {domain: stream, dtype: complex, multiplicity: '${ num_antennas }'}
asserts: ['${ ceiling > 0 }', '${ num_antennas >= 1 }', '${ num_antennas <= 16 }']
templates:
  imports: from gnuradio import wbanchan
  make: |-
    wbanchan.limiter(
        ceiling=${ceiling},
        num_antennas=${num_antennas},
    )
  callbacks: ['cannot_change(''CEILING'', ${context[''CEILING''.lower()]})', 'cannot_change(''ANTENNAS'', ${context[''NUM_ANTENNAS''.lower()]})']
documentation: |-
  Shrinks each sample whose I or Q is beyond the ceiling, keeping its phase. `clipped` counts them.

  One complex input and output for each antenna.

  Ceiling, ceiling: The largest I or Q.
  Antennas, num_antennas: An input and an output each.
file_format: 1
