# An srsRAN 4G eNB and two UEs, in true dB. The powers, noise figures and places are examples.
#   eNB:  tx_port=tcp://127.0.0.1:2000,rx_port=tcp://127.0.0.1:2100,base_srate=23.04e6
#   UE 1: tx_port=tcp://127.0.0.1:2001,rx_port=tcp://127.0.0.1:2101,base_srate=23.04e6
#   UE 2: tx_port=tcp://127.0.0.1:2002,rx_port=tcp://127.0.0.1:2102,base_srate=23.04e6
format: 2
sample_rate: 23.04e6
center_freq_hz: 2.68e9
seed: 1
control: 5599
only_listed: true  # in FDD the UEs do not hear each other

# tx_gain_db is the radio's own tx_gain. With that taken out, input_dbfs is the level that stands for tx_power_dbm:
# a loaded eNB's, and a UE's while it fills the uplink.
nodes:
  enb: {tx: 2000, rx: 2100, position_m: [0, 0, 10], tx_gain_db: 80, input_dbfs: -16, tx_power_dbm: 20,
        noise_figure_db: 5, rx_gain_db: 40}
  ue1: &ue {tx: 2001, rx: 2101, position_m: [60, 0, 1.5], tx_gain_db: 80, input_dbfs: -14.5, tx_power_dbm: 10,
            noise_figure_db: 9, rx_gain_db: 40, optional: true}
  ue2: {<<: *ue, tx: 2002, rx: 2102, position_m: [-40, 70, 1.5]}

# One steady path, so that the UEs attach. Then try `wbanchan ctl enb-ue1 profile=epa k_factors=null`.
links:
  - {from: enb, to: ue1, stages: &steady ["path-loss:free-space", "tdl:flat,k_factors=[1e9],doppler_hz=5,keep_filter_delay=true"]}
  - {from: enb, to: ue2, stages: *steady}
  - {from: ue1, to: enb, stages: *steady}
  - {from: ue2, to: enb, stages: *steady}
