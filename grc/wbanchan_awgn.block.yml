# Written by scripts/generate.py; change the code, not this file.
id: wbanchan_awgn
label: AWGN
category: '[WBAN Channels]'
flags: [python]
parameters:
- id: noise_dbfs_as
  label: Noise given as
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
- id: measure_level
  label: Measure the level
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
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
- id: pdus
  label: PDUs, not streams
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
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
- {id: verdict, label: Settings, dtype: '${ wbanchan._grc.check(''awgn'', locals()) if ''wbanchan'' in globals() else ''raw''
    }', default: '0', hide: all}
inputs:
- {domain: stream, dtype: complex, multiplicity: '${ num_antennas }', hide: '${ pdus }'}
- {domain: message, id: cmd, optional: true}
- {domain: message, id: pdus, optional: true, hide: '${ not pdus }'}
outputs:
- {domain: stream, dtype: complex, multiplicity: '${ num_antennas }', hide: '${ pdus }'}
- {domain: message, id: pdus, optional: true, hide: '${ not pdus }'}
asserts: ['${ noise_dbfs >= -300 or noise_dbfs == float(''-inf'') }', '${ noise_dbfs <= 300 or noise_dbfs == float(''-inf'')
    }', '${ snr_db >= -300 or snr_db == float(''inf'') }', '${ snr_db <= 300 or snr_db == float(''inf'') }', '${ ebn0_db >=
    -300 or ebn0_db == float(''inf'') }', '${ ebn0_db <= 300 or ebn0_db == float(''inf'') }', '${ signal_dbfs >= -300 }',
  '${ signal_dbfs <= 300 }', '${ bits_per_symbol > 0 }', '${ samples_per_symbol > 0 }', '${ seed >= -1 }', '${ num_antennas
    >= 1 }', '${ num_antennas <= 4096 }']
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
        measure_level=${measure_level},
        bits_per_symbol=${bits_per_symbol},
        samples_per_symbol=${samples_per_symbol},
        real=${real},
        seed=${seed},
        num_antennas=${num_antennas},
        pdus=${pdus},
        follow_rx_time=${follow_rx_time},
        follow_tx_time=${follow_tx_time},
        buffer_items=${buffer_items},
    )
  callbacks: ['set_noise_dbfs(${noise_dbfs})', 'set_snr_db(${snr_db})', 'set_ebn0_db(${ebn0_db})', 'set_signal_dbfs(${signal_dbfs})',
    'set_measure_level(${measure_level})', 'set_bits_per_symbol(${bits_per_symbol})', 'set_samples_per_symbol(${samples_per_symbol})',
    'cannot_change(''REAL NOISE'', ${context[''REAL''.lower()]})', 'cannot_change(''SEED'', ${context[''SEED''.lower()]})',
    'cannot_change(''ANTENNAS'', ${context[''NUM_ANTENNAS''.lower()]})', 'cannot_change(''PDUS, NOT STREAMS'', ${context[''PDUS''.lower()]})',
    'cannot_change(''FOLLOW RX_TIME'', ${context[''FOLLOW_RX_TIME''.lower()]})', 'cannot_change(''FOLLOW TX_TIME'', ${context[''FOLLOW_TX_TIME''.lower()]})',
    'cannot_change(''BUFFER (SAMPLES)'', ${context[''BUFFER_ITEMS''.lower()]})']
documentation: |-
  White Gaussian noise, independent on each antenna. A sample of magnitude 1 is 0 dBFS.

  The noise follows the stated signal power, not that of the moment, so fades lower the SNR as on the air.

  A complex input and output for each antenna, or `pdus` ports. `cmd` takes a PMT dict of live settings.

  Noise power (dBFS), noise_dbfs: Total complex power on each antenna; -inf is none.
  SNR (dB), snr_db: Over the whole sampled band.
  Eb/N0 (dB), ebn0_db: Energy per information bit.
  Signal power (dBFS), signal_dbfs: The mean power that snr_db and ebn0_db refer to.
  Measure the level, measure_level: Take signal_dbfs from the first call or recording that is not silent, leaving out the gaps between its bursts.
  Bits per symbol, bits_per_symbol: Information bits, for ebn0_db.
  Samples per symbol, samples_per_symbol: For ebn0_db.
  Real noise, real: Put all the power in the real part.
  Seed, seed: The same seed repeats the run. None or -1 draws a fresh one and logs it.
  Antennas, num_antennas: An input and an output each.
  PDUs, not streams, pdus: Bursts come and go on the pdus ports, timed by tx_time or sample_index.
  Follow rx_time, follow_rx_time: Advance the clock over the gap that a later rx_time tag shows.
  Follow tx_time, follow_tx_time: Advance the clock between bursts, as their tx_time shows.
  Buffer (samples), buffer_items: Half of each buffer. By default 1 ms, within GNU Radio's own 4096 and 65536. Larger is faster, and slower to show a change behind a throttle.
file_format: 1
