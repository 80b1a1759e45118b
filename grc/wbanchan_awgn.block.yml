# Written by scripts/generate.py; change the code, not this file.
id: wbanchan_awgn
label: AWGN
category: '[WBAN Channels]'
flags: [python]
parameters:
- id: noise_dbfs_as
  label: Given as
  dtype: enum
  default: noise_dbfs
  options: [noise_dbfs, snr_db, ebn0_db]
  option_labels: [Noise power (dBFS), SNR (dB), Eb/N0 (dB)]
  hide: part
- {id: noise_dbfs, label: Noise power (dBFS), dtype: real, default: '-30', hide: '${ ''none'' if noise_dbfs_as == ''noise_dbfs''
    else ''all'' }'}
- {id: snr_db, label: SNR (dB), dtype: real, default: '20', hide: '${ ''none'' if noise_dbfs_as == ''snr_db'' else ''all''
    }'}
- {id: ebn0_db, label: Eb/N0 (dB), dtype: real, default: '10', hide: '${ ''none'' if noise_dbfs_as == ''ebn0_db'' else ''all''
    }'}
- {id: signal_dbfs, label: Signal power (dBFS), dtype: real, default: '0', hide: part}
- {id: bits_per_symbol, label: Bits per symbol, category: More, dtype: real, default: '1', hide: part}
- {id: samples_per_symbol, label: Samples per symbol, category: More, dtype: real, default: '1', hide: part}
- id: real
  label: Real noise
  category: More
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- {id: seed, label: Seed, dtype: int, default: '-1', hide: part}
- {id: num_antennas, label: Antennas, dtype: int, default: '1', hide: part}
- id: follow_rx_time
  label: Follow rx_time
  category: More
  dtype: bool
  default: 'True'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- {id: buffer_items, label: Buffer (samples), category: More, dtype: raw, default: None, hide: part}
inputs:
- {domain: stream, dtype: complex, multiplicity: '${ num_antennas }'}
- {domain: message, id: cmd, optional: true}
outputs:
- {domain: stream, dtype: complex, multiplicity: '${ num_antennas }'}
asserts: ['${ noise_dbfs >= -300 }', '${ noise_dbfs <= 300 }', '${ snr_db >= -300 }', '${ snr_db <= 300 }', '${ ebn0_db >=
    -300 }', '${ ebn0_db <= 300 }', '${ signal_dbfs >= -300 }', '${ signal_dbfs <= 300 }', '${ bits_per_symbol > 0 }', '${
    samples_per_symbol > 0 }', '${ seed >= -1 }', '${ num_antennas >= 1 }', '${ num_antennas <= 16 }']
templates:
  imports: from gnuradio import wbanchan
  make: |-
    wbanchan.awgn.from_grc(
    % if str(noise_dbfs_as) == 'noise_dbfs':
        noise_dbfs=${noise_dbfs},
    % endif
    % if str(noise_dbfs_as) == 'snr_db':
        snr_db=${snr_db},
    % endif
    % if str(noise_dbfs_as) == 'ebn0_db':
        ebn0_db=${ebn0_db},
    % endif
        signal_dbfs=${signal_dbfs},
        bits_per_symbol=${bits_per_symbol},
        samples_per_symbol=${samples_per_symbol},
        real=${real},
        seed=${seed},
        num_antennas=${num_antennas},
        follow_rx_time=${follow_rx_time},
        buffer_items=${buffer_items},
    )
  callbacks: ['set_noise_dbfs(${noise_dbfs})', 'set_snr_db(${snr_db})', 'set_ebn0_db(${ebn0_db})', 'set_signal_dbfs(${signal_dbfs})',
    'set_bits_per_symbol(${bits_per_symbol})', 'set_samples_per_symbol(${samples_per_symbol})']
documentation: |-
  White Gaussian noise, independent on each antenna. A sample of magnitude 1 is 0 dBFS.

  The noise follows the stated signal power, never a measured one, so fades and pauses lower the SNR as on the air.

  One complex input and output for each antenna. `cmd` takes a PMT dict of live settings.

  Noise power (dBFS), noise_dbfs: Total complex power on each antenna.
  SNR (dB), snr_db: Over the whole sampled band.
  Eb/N0 (dB), ebn0_db: Energy per information bit.
  Signal power (dBFS), signal_dbfs: The mean power that snr_db and ebn0_db refer to.
  Bits per symbol, bits_per_symbol: Information bits, for ebn0_db.
  Samples per symbol, samples_per_symbol: For ebn0_db.
  Real noise, real: Put all the power in the real part.
  Seed, seed: The same seed repeats the run. None or -1 draws a fresh one and logs it.
  Antennas, num_antennas: An input and an output each.
  Follow rx_time, follow_rx_time: Advance the clock over the gap that a later rx_time tag shows.
  Buffer (samples), buffer_items: By default 0.25 s, within 16384 to 262144. Small answers a slider sooner if a throttle is downstream.
file_format: 1
