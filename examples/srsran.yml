# An srsRAN 4G eNB and one UE, on the ports of srsRAN's ZeroMQ guides:
#   eNB: tx_port=tcp://*:2000,rx_port=tcp://localhost:2101,base_srate=23.04e6
#   UE:  tx_port=tcp://*:2001,rx_port=tcp://localhost:2100,base_srate=23.04e6
# Each radio keeps its usual tx_port. Only the two rx_port values change, to point here.
format: 1
sample_rate: 23.04e6
seed: 1
control: tcp://127.0.0.1:5599

nodes:
  enb: {tx: tcp://127.0.0.1:2000, rx: tcp://127.0.0.1:2101, noise_dbfs: -40}
  ue: {tx: tcp://127.0.0.1:2001, rx: tcp://127.0.0.1:2100, noise_dbfs: -40}

# srsRAN 4G multiplies what it sends by its tx_gain, which is 80 dB in the stock configurations, so each link takes
# that out again. Use the negative of your own tx_gain; for srsRAN Project, whose full scale is 1, use 0.
# The links start as one steady path, so that the UE attaches. They keep the filter's delay and their
# mean level, so the timing does not shift when multipath comes in.
links:
  - name: downlink
    from: enb
    to: ue
    stages: &steady
      - {kind: path-loss, model: none, gain_db: -80}
      - {kind: tdl, profile: flat, k_factors: [1.0e+9], doppler_hz: 5, keep_filter_delay: true}
  - {name: uplink, from: ue, to: enb, stages: *steady}

schedule:
  - {at_s: 20, target: downlink, set: &walking {profile: epa, k_factors: null}}
  - {at_s: 20, target: uplink, set: *walking}
