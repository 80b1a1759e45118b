title: gr-wbanchan
version: 0.1.0
brief: Sample-by-sample emulation of MIMO, UWB and body-area radio channels
tags: [channel emulator, fading, MIMO, UWB, WBAN, IEEE 802.15.4a, IEEE 802.15.6, IEEE 802.15.8, ZeroMQ]
author: [The gr-wbanchan developers]
copyright_owner: [The gr-wbanchan developers]
license: GPL-3.0-or-later
gr_supported_version: ["3.10"]
dependencies: [click, matplotlib, numba, numpy, pyyaml, pyzmq, scipy, tqdm]
description: >-
  Tapped-delay-line MIMO fading, UWB multipath, body-area fading, path loss and noise, after the IEEE 802.15.4a,
  802.15.6 and 802.15.8 channel models: as GRC blocks, Python classes and a ZeroMQ server.
