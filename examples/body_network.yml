# A hub hears two sensors and, now and then, a second body. The peers use GNU Radio's ZMQ PUSH and PULL blocks.
format: 1
sample_rate: 1e6
seed: 1
control: 5599

nodes:
  hub: {rx: 5600, pattern: push-pull, noise_dbfs: -100}
  wrist: {tx: 5601, pattern: push-pull}
  ankle: {tx: 5602, pattern: push-pull}
  passer-by: {tx: 5603, pattern: push-pull, optional: true}

links:
  - {from: wrist, to: hub, stages: ["scenario:s4-2g4,distance_m=0.4,noise=false"]}
  - {from: ankle, to: hub, stages: ["scenario:s5-2g4,distance_m=0.9,noise=false"]}
  - from: passer-by
    to: hub
    stages:
      - {kind: path-loss, model: offbody-2g4-los, action: walking, waypoints: [[0, 4], [5, 1], [10, 4]]}
      - {kind: body, model: nicta, center_freq_hz: 2.4e9}
