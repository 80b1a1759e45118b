# An OCUDU or srsRAN Project gNB and one UE. Those gNBs were not tried: it follows their documentation and source.
# srsRAN 4G's own 5G mode completes random access through it.
#   gNB, under ru_sdr:  device_driver: zmq, srate: 23.04, tx_gain: 0, rx_gain: 0,
#     device_args: tx_port=tcp://127.0.0.1:2000,rx_port=tcp://127.0.0.1:2100,base_srate=23.04e6
#   srsUE:  tx_port=tcp://127.0.0.1:2001,rx_port=tcp://127.0.0.1:2101,base_srate=23.04e6, with tx_gain = 50
# The powers, levels, noise figures and places are examples. Set input_dbfs from what `wbanchan ctl` shows.
format: 2
sample_rate: 23.04e6
center_freq_hz: 1.8425e9
seed: 1
control: 5599

nodes:
  gnb: {tx: 2000, rx: 2100, position_m: [0, 0, 10], input_dbfs: -12, tx_power_dbm: 20,
        noise_figure_db: 5, rx_gain_db: 40, limit: 1}
  ue: {tx: 2001, rx: 2101, position_m: [60, 0, 1.5], tx_gain_db: 50, input_dbfs: -14.5, tx_power_dbm: 10,
       noise_figure_db: 9, rx_gain_db: 40, optional: true}

reciprocal: false  # FDD
default_link: ["path-loss:free-space", "tdl:flat,k_factors=[1e9],doppler_hz=5,keep_filter_delay=true"]
