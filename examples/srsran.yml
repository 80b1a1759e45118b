# An srsRAN 4G eNB and one UE, on the ports of srsRAN's ZeroMQ guides:
#   eNB: tx_port=tcp://*:2000,rx_port=tcp://localhost:2101,base_srate=23.04e6
#   UE:  tx_port=tcp://*:2001,rx_port=tcp://localhost:2100,base_srate=23.04e6
# Each radio keeps its usual tx_port. Only the two rx_port values change, to point here.
format: 2
sample_rate: 23.04e6
seed: 1
control: tcp://127.0.0.1:5599

# srsRAN 4G multiplies what it sends by its tx_gain, which is 80 dB in the stock configurations. tx_gain_db takes that
# out again. input_dbfs is the level that is then left under full load. tx_power_dbm equals it, so the level is kept.
nodes:
  enb: {tx: tcp://127.0.0.1:2000, rx: tcp://127.0.0.1:2101, noise_dbfs: -40,
        tx_gain_db: 80, input_dbfs: -16, tx_power_dbm: -16}
  ue: {tx: tcp://127.0.0.1:2001, rx: tcp://127.0.0.1:2100, noise_dbfs: -40,
       tx_gain_db: 80, input_dbfs: -14.5, tx_power_dbm: -14.5}

# The links start as one steady path, so that the UE attaches. They keep the filter's delay and their
# mean level, so the timing does not shift when multipath comes in.
links:
  - name: downlink
    from: enb
    to: ue
    stages: &steady
      - {kind: path-loss, model: none, gain_db: 0}
      - {kind: tdl, profile: flat, k_factors: [1.0e+9], doppler_hz: 5, keep_filter_delay: true}
  - {name: uplink, from: ue, to: enb, stages: *steady}

schedule:
  - {at_s: 20, target: downlink, set: &walking {profile: epa, k_factors: null}}
  - {at_s: 20, target: uplink, set: *walking}
