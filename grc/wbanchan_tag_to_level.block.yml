# Written by scripts/generate.py; change the code, not this file.
id: wbanchan_tag_to_level
label: Tag to Level
category: '[WBAN Channels]'
flags: [python]
parameters:
- {id: key, label: Tag key, dtype: string, default: fritchman_state, hide: part}
inputs:
- {domain: stream, dtype: complex}
outputs:
- {domain: stream, dtype: float}
templates:
  imports: from gnuradio import wbanchan
  make: |-
    wbanchan.tag_to_level(
        key=${key},
    )
  callbacks: ['cannot_change(''TAG KEY'', ${context[''KEY''.lower()]})']
documentation: |-
  Puts out the number in the latest tag with one key, such as fritchman_state or path_loss_db.

  A tagged stream in; its level out.

  Tag key, key: Of tags whose value is a number.
file_format: 1
