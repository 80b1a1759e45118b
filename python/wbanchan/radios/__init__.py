"""Reference radios, to send through the channels.

`oqpsk` is the 802.15.4 modem. Its samples wait in a `stream.Backlog`. `oqpsk_receiver` searches them for headers, and
gives each header to an `oqpsk_frame.FrameReader`, which reads and checks the frame. `oqpsk_search` has their kernels.

`hrp` is the UWB preamble and its receiver. The kernels of `hrp_search` find a preamble and follow it to its SFD. Then
`hrp_response` adds its symbols up into the channel's response. `hrp_paths` says which paths in that are the preamble's
own, and `hrp_onset` times the first of them.

`ranging` exchanges those preambles over a network, and `ofdm` drives GNU Radio's own OFDM modem.
"""
