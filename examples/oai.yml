# An OpenAirInterface gNB and one UE, built with `-w ZMQ`. Not tried: it follows their documentation and source.
# Both take --device.name oai_zmqdevif, and then:
#   nr-softmodem:    --zmq.[0].tx_channels tcp://127.0.0.1:4556 --zmq.[0].rx_channels tcp://127.0.0.1:4656
#   nr-uesoftmodem:  --zmq.[0].tx_channels tcp://127.0.0.1:4557 --zmq.[0].rx_channels tcp://127.0.0.1:4657
# The powers, levels, noise figures and places are examples. Set input_dbfs from what `wbanchan ctl` shows.
format: 2
sample_rate: 61.44e6  # 106 resource blocks at 30 kHz; 46.08e6 with -E
center_freq_hz: 3.6192e9
seed: 1
control: 5599

# Its fixed-point FFT needs about -24 dBFS or less. This rx_gain_db gives each side about the -36 dBFS that it sends.
nodes:
  gnb: {tx: 4556, rx: 4656, position_m: [0, 0, 10], input_dbfs: -36, tx_power_dbm: 24,
        noise_figure_db: 5, rx_gain_db: 15, limit: 1}
  ue: {tx: 4557, rx: 4657, position_m: [30, 0, 1.5], input_dbfs: -36, tx_power_dbm: 20,
       noise_figure_db: 9, rx_gain_db: 15, limit: 1, optional: true}

# TDD, so both directions are one channel.
default_link: ["path-loss:free-space", "tdl:flat,k_factors=[1e9],doppler_hz=5,keep_filter_delay=true"]
