# Two people with sensors, a gateway and a trolley. Try `wbanchan plot ward.yml` and `wbanchan serve ward.yml --check`.
format: 2
sample_rate: 4e6
center_freq_hz: 2.45e9
seed: 1

bodies:
  walker: {route: [[0, 0, 0], [10, 12, 0]]}  # rows of seconds, then metres
  sitter: {position_m: [6, 1], facing_deg: -90}

nodes:
  hub: {body: walker, place: left-waist, noise_figure_db: 10}
  wrist: {body: walker, place: right-wrist, ppm: 20, tx_power_dbm: -10}
  monitor: {body: sitter, place: chest, tx_power_dbm: -10}
  gateway: {position_m: [0, 3, 2], noise_figure_db: 7}
  trolley: {route: [[0, 1, 1.5, 1], [10, 9, 2.5, 1]]}
