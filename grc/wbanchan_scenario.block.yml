# Written by scripts/generate.py; change the code, not this file.
id: wbanchan_scenario
label: IEEE Scenario
category: '[WBAN Channels]'
flags: [python]
parameters:
- id: name
  label: Scenario
  dtype: string
  default: s4-2g4
  options: [s1-402m, s1-402m-near, s2-402m, s2-402m-near, s3-402m, s3-402m-near, s1-uwb, s2.1-uwb, s2.2-uwb, s3-uwb, s4-13m5,
    s4-hbc, s4-400m, s4-600m, s4-900m, s4-900m-rician, s4-2g4, s4-2g4-rician, s4-uwb, s4-uwb-moving, s5-13m5, s5-hbc, s5-400m,
    s5-600m, s5-900m, s5-900m-rician, s5-2g4, s5-2g4-rician, s5-uwb, s5-uwb-moving, s6-900m, s6-2g4, s6-uwb, s7-900m, s7-2g4,
    s7-uwb, s8-engine-los, s8-engine-nlos, s8-cabin-los, s8-cabin-nlos, s8-bus-los, s8-bus-nlos, s8-bus-body, s10-los, s10-nlos,
    s10-farm, s13-uwb, s13-farm, s14-uwb, s8-cabin-engine-uwb, s9-uwb, s11-uwb, s12-uwb, s8-2g4, s9-2g4, s10-2g4, s11-2g4,
    s12-2g4, s13-2g4, s14-2g4, tg8-outdoor-los-900m, tg8-outdoor-los-2g4, tg8-outdoor-los-5g, tg8-outdoor-urban-900m, tg8-outdoor-urban-2g4,
    tg8-outdoor-suburban-900m, tg8-outdoor-suburban-2g4, tg8-outdoor-suburban-5g, tg8-outdoor-corner-900m, tg8-outdoor-corner-2g4,
    tg8-outdoor-corner-5g, tg8-outdoor-street-900m, tg8-outdoor-street-2g4, tg8-indoor-900m, tg8-indoor-2g4, tg8-indoor-5g,
    tg8-residential-los-uwb, tg8-residential-nlos-uwb, tg8-office-los-uwb, tg8-office-nlos-uwb, tg8-outdoor-los-uwb, tg8-outdoor-nlos-uwb,
    custom]
  option_labels: [s1-402m, s1-402m-near, s2-402m, s2-402m-near, s3-402m, s3-402m-near, s1-uwb, s2.1-uwb, s2.2-uwb, s3-uwb,
    s4-13m5, s4-hbc, s4-400m, s4-600m, s4-900m, s4-900m-rician, s4-2g4, s4-2g4-rician, s4-uwb, s4-uwb-moving, s5-13m5, s5-hbc,
    s5-400m, s5-600m, s5-900m, s5-900m-rician, s5-2g4, s5-2g4-rician, s5-uwb, s5-uwb-moving, s6-900m, s6-2g4, s6-uwb, s7-900m,
    s7-2g4, s7-uwb, s8-engine-los, s8-engine-nlos, s8-cabin-los, s8-cabin-nlos, s8-bus-los, s8-bus-nlos, s8-bus-body, s10-los,
    s10-nlos, s10-farm, s13-uwb, s13-farm, s14-uwb, s8-cabin-engine-uwb, s9-uwb, s11-uwb, s12-uwb, s8-2g4, s9-2g4, s10-2g4,
    s11-2g4, s12-2g4, s13-2g4, s14-2g4, tg8-outdoor-los-900m, tg8-outdoor-los-2g4, tg8-outdoor-los-5g, tg8-outdoor-urban-900m,
    tg8-outdoor-urban-2g4, tg8-outdoor-suburban-900m, tg8-outdoor-suburban-2g4, tg8-outdoor-suburban-5g, tg8-outdoor-corner-900m,
    tg8-outdoor-corner-2g4, tg8-outdoor-corner-5g, tg8-outdoor-street-900m, tg8-outdoor-street-2g4, tg8-indoor-900m, tg8-indoor-2g4,
    tg8-indoor-5g, tg8-residential-los-uwb, tg8-residential-nlos-uwb, tg8-office-los-uwb, tg8-office-nlos-uwb, tg8-outdoor-los-uwb,
    tg8-outdoor-nlos-uwb, custom]
  hide: none
- {id: sample_rate, label: Sample rate (Hz), dtype: real, default: samp_rate, hide: part}
- {id: sigma_db, label: Shadowing deviation (dB), category: More, dtype: raw, default: None, hide: part}
- {id: block_len, label: Block length (samples), category: More, dtype: int, default: '65536', hide: part}
- {id: packet_tag, label: Packet tag, category: More, dtype: string, default: packet_len, hide: part}
- {id: decorrelation_s, label: Decorrelation time (s), category: More, dtype: raw, default: None, hide: part}
- {id: decorrelation_m, label: Decorrelation distance (m), category: More, dtype: raw, default: None, hide: part}
- {id: ramp_s, label: Ramp (s), category: More, dtype: real, default: '0.01', hide: part}
- {id: center_freq_hz, label: Centre frequency (Hz), category: More, dtype: raw, default: None, hide: part}
- {id: loss_at_ref_db, label: Loss at reference (dB), category: More, dtype: raw, default: None, hide: part}
- {id: exponent, label: Exponent, category: More, dtype: raw, default: None, hide: part}
- {id: ref_distance_m, label: Reference distance (m), category: More, dtype: raw, default: None, hide: part}
- {id: position, label: Position, category: More, dtype: string, default: '', hide: part}
- {id: action, label: Action, category: More, dtype: string, default: '', hide: part}
- id: room
  label: Room
  category: More
  dtype: string
  default: ''
  options: ['', anechoic, office]
  option_labels: [(default), anechoic, office]
  hide: part
- {id: antenna_gap_m, label: Antenna gap (m), category: More, dtype: raw, default: None, hide: part}
- {id: implant_depth_m, label: Implant depth (m), category: More, dtype: raw, default: None, hide: part}
- {id: base_height_m, label: Base height (m), category: More, dtype: raw, default: None, hide: part}
- {id: mobile_height_m, label: Mobile height (m), category: More, dtype: raw, default: None, hide: part}
- {id: roof_height_m, label: Roof height (m), category: More, dtype: raw, default: None, hide: part}
- {id: built_length_m, label: Built-up length (m), category: More, dtype: raw, default: None, hide: part}
- {id: building_spacing_m, label: Building separation (m), category: More, dtype: raw, default: None, hide: part}
- {id: street_width_m, label: Street width (m), category: More, dtype: raw, default: None, hide: part}
- {id: side_street_width_m, label: Side street width (m), category: More, dtype: raw, default: None, hide: part}
- {id: street_angle_deg, label: Street angle (deg), category: More, dtype: raw, default: None, hide: part}
- {id: corner_distance_m, label: Base to corner (m), category: More, dtype: raw, default: None, hide: part}
- {id: corner_angle_deg, label: Corner angle (deg), category: More, dtype: raw, default: None, hide: part}
- {id: metropolitan, label: Metropolitan centre, category: More, dtype: raw, default: None, hide: part}
- id: clutter
  label: Clutter
  category: More
  dtype: string
  default: ''
  options: ['', suburban, urban, dense-urban, residential]
  option_labels: [(default), suburban, urban, dense-urban, residential]
  hide: part
- {id: location_percent, label: Locations (%), category: More, dtype: raw, default: None, hide: part}
- {id: building, label: Building, category: More, dtype: string, default: '', hide: part}
- {id: floors, label: Floors, category: More, dtype: raw, default: None, hide: part}
- {id: floor_loss_db, label: Floor loss (dB), category: More, dtype: raw, default: None, hide: part}
- {id: soft_partitions, label: Soft partitions, category: More, dtype: raw, default: None, hide: part}
- {id: concrete_walls, label: Concrete walls, category: More, dtype: raw, default: None, hide: part}
- id: distance_m_as
  label: Given as
  dtype: enum
  default: distance_m
  options: [distance_m, waypoints]
  option_labels: [Distance (m), 'Waypoints [[s, m], ...]']
  hide: part
- {id: distance_m, label: Distance (m), dtype: real, default: '0.3', hide: '${ ''none'' if distance_m_as == ''distance_m''
    else ''all'' }'}
- {id: waypoints, label: 'Waypoints [[s, m], ...]', dtype: raw, default: '[[0, 0.2], [5, 1.0]]', hide: '${ ''part'' if distance_m_as
    == ''waypoints'' else ''all'' }'}
- {id: tx_power_dbm, label: Transmit power (dBm), dtype: real, default: '0', hide: none}
- {id: input_dbfs, label: Input level (dBFS), dtype: real, default: '0', hide: part}
- {id: noise_figure_db, label: Noise figure (dB), dtype: real, default: '10', hide: part}
- id: shadowing
  label: Shadowing
  dtype: string
  default: ''
  options: ['', 'off', once, block, packet, time, distance]
  option_labels: [(default), 'off', once, block, packet, time, distance]
  hide: part
- id: remove_median_loss
  label: Take the median loss out
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- {id: makeup_gain_db, label: Make-up gain (dB), dtype: real, default: '0', hide: part}
- {id: speed_kmh, label: Speed (km/h), dtype: real, default: '3', hide: none}
- {id: tx_gain_dbi, label: Transmit antenna (dBi), category: More, dtype: real, default: '0', hide: part}
- {id: rx_gain_dbi, label: Receive antenna (dBi), category: More, dtype: real, default: '0', hide: part}
- {id: temperature_k, label: Temperature (K), category: More, dtype: real, default: '290', hide: part}
- id: noise
  label: Add noise
  category: More
  dtype: bool
  default: 'True'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- id: loss_model
  label: Loss law
  category: More
  dtype: string
  default: ''
  options: ['', implant-implant-deep, implant-implant-near, implant-surface-deep, implant-surface-near, implant-external-deep,
    implant-external-near, capsule-uwb, onbody-400m-hospital, onbody-400m-anechoic, onbody-600m-hospital, onbody-600m-anechoic,
    onbody-900m-hospital, onbody-900m-anechoic, onbody-2g4-hospital, onbody-2g4-anechoic, onbody-uwb-hospital, onbody-uwb-anechoic,
    onbody-900m-creeping, onbody-2g4-creeping, torso-around-uwb, torso-along-uwb, nicta-mean, 4a-body, onbody-13m5, onbody-13m5-against-air,
    onbody-900m-measured, onbody-2g4-measured, onbody-uwb-low-measured, onbody-uwb-high-measured, offbody-900m-los, offbody-900m-nlos,
    offbody-2g4-los, offbody-2g4-nlos, offbody-uwb-low-measured, offbody-uwb-high-measured, offbody-uwb-low-height, offbody-uwb-high-height,
    4a-cm1, 4a-cm2, 4a-cm3, 4a-cm4, 4a-cm5, 4a-cm6, 4a-cm7, 4a-cm8, 4a-cm9, p1238, indoor-914, p1411-los, p1411-rooftop-urban,
    p1411-rooftop-suburban, p1411-canyon-uhf, p1411-canyon-shf, p1411-street-level, free-space, log-distance, none]
  option_labels: [(default), implant-implant-deep, implant-implant-near, implant-surface-deep, implant-surface-near, implant-external-deep,
    implant-external-near, capsule-uwb, onbody-400m-hospital, onbody-400m-anechoic, onbody-600m-hospital, onbody-600m-anechoic,
    onbody-900m-hospital, onbody-900m-anechoic, onbody-2g4-hospital, onbody-2g4-anechoic, onbody-uwb-hospital, onbody-uwb-anechoic,
    onbody-900m-creeping, onbody-2g4-creeping, torso-around-uwb, torso-along-uwb, nicta-mean, 4a-body, onbody-13m5, onbody-13m5-against-air,
    onbody-900m-measured, onbody-2g4-measured, onbody-uwb-low-measured, onbody-uwb-high-measured, offbody-900m-los, offbody-900m-nlos,
    offbody-2g4-los, offbody-2g4-nlos, offbody-uwb-low-measured, offbody-uwb-high-measured, offbody-uwb-low-height, offbody-uwb-high-height,
    4a-cm1, 4a-cm2, 4a-cm3, 4a-cm4, 4a-cm5, 4a-cm6, 4a-cm7, 4a-cm8, 4a-cm9, p1238, indoor-914, p1411-los, p1411-rooftop-urban,
    p1411-rooftop-suburban, p1411-canyon-uhf, p1411-canyon-shf, p1411-street-level, free-space, log-distance, none]
  hide: part
- id: fading
  label: Fading
  category: More
  dtype: string
  default: ''
  options: ['', none, flat, itu-office-a, itu-office-b, itu-pedestrian-a, itu-pedestrian-b, itu-vehicular-a, itu-vehicular-b,
    epa, epa-tg8, eva, etu, bran-a, bran-b, bran-c, bran-d, bran-e, tdla30, tdlb100, tdlc300, 4a-cm1, 4a-cm2, 4a-cm3, 4a-cm4,
    4a-cm5, 4a-cm6, 4a-cm7, 4a-cm8, 4a-cm9, ban-cm3, ban-cm4-0, ban-cm4-90, ban-cm4-180, ban-cm4-270, 4a-body-front, 4a-body-side,
    4a-body-back, nicta, 4g5, rician-900m, rician-2g4, hbc]
  option_labels: [(default), none, flat, itu-office-a, itu-office-b, itu-pedestrian-a, itu-pedestrian-b, itu-vehicular-a,
    itu-vehicular-b, epa, epa-tg8, eva, etu, bran-a, bran-b, bran-c, bran-d, bran-e, tdla30, tdlb100, tdlc300, 4a-cm1, 4a-cm2,
    4a-cm3, 4a-cm4, 4a-cm5, 4a-cm6, 4a-cm7, 4a-cm8, 4a-cm9, ban-cm3, ban-cm4-0, ban-cm4-90, ban-cm4-180, ban-cm4-270, 4a-body-front,
    4a-body-side, 4a-body-back, nicta, 4g5, rician-900m, rician-2g4, hbc]
  hide: part
- {id: seed, label: Seed, dtype: int, default: '-1', hide: part}
- {id: publish_rate_hz, label: True channel rate (Hz), dtype: real, default: '0', hide: part}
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
- {domain: stream, dtype: complex}
- {domain: message, id: cmd, optional: true}
outputs:
- {domain: stream, dtype: complex}
- {domain: message, id: channel, optional: true}
asserts: ['${ sample_rate > 0 }', '${ block_len >= 1 }', '${ ramp_s > 0 }', '${ distance_m > 0 }', '${ tx_power_dbm >= -300
    }', '${ tx_power_dbm <= 300 }', '${ input_dbfs >= -300 }', '${ input_dbfs <= 300 }', '${ noise_figure_db >= 0 }', '${
    makeup_gain_db >= -300 }', '${ makeup_gain_db <= 300 }', '${ speed_kmh >= 0 }', '${ tx_gain_dbi >= -300 }', '${ tx_gain_dbi
    <= 300 }', '${ rx_gain_dbi >= -300 }', '${ rx_gain_dbi <= 300 }', '${ temperature_k > 0 }', '${ seed >= -1 }', '${ publish_rate_hz
    >= 0 }']
templates:
  imports: from gnuradio import wbanchan
  make: |-
    wbanchan.scenario.from_grc(
        name=${name},
        sample_rate=${sample_rate},
        sigma_db=${sigma_db},
        block_len=${block_len},
        packet_tag=${packet_tag},
        decorrelation_s=${decorrelation_s},
        decorrelation_m=${decorrelation_m},
        ramp_s=${ramp_s},
        center_freq_hz=${center_freq_hz},
        loss_at_ref_db=${loss_at_ref_db},
        exponent=${exponent},
        ref_distance_m=${ref_distance_m},
        position=${position},
        action=${action},
        room=${room},
        antenna_gap_m=${antenna_gap_m},
        implant_depth_m=${implant_depth_m},
        base_height_m=${base_height_m},
        mobile_height_m=${mobile_height_m},
        roof_height_m=${roof_height_m},
        built_length_m=${built_length_m},
        building_spacing_m=${building_spacing_m},
        street_width_m=${street_width_m},
        side_street_width_m=${side_street_width_m},
        street_angle_deg=${street_angle_deg},
        corner_distance_m=${corner_distance_m},
        corner_angle_deg=${corner_angle_deg},
        metropolitan=${metropolitan},
        clutter=${clutter},
        location_percent=${location_percent},
        building=${building},
        floors=${floors},
        floor_loss_db=${floor_loss_db},
        soft_partitions=${soft_partitions},
        concrete_walls=${concrete_walls},
    % if str(distance_m_as) == 'distance_m':
        distance_m=${distance_m},
    % endif
    % if str(distance_m_as) == 'waypoints':
        waypoints=${waypoints},
    % endif
        tx_power_dbm=${tx_power_dbm},
        input_dbfs=${input_dbfs},
        noise_figure_db=${noise_figure_db},
        shadowing=${shadowing},
        remove_median_loss=${remove_median_loss},
        makeup_gain_db=${makeup_gain_db},
        speed_kmh=${speed_kmh},
        tx_gain_dbi=${tx_gain_dbi},
        rx_gain_dbi=${rx_gain_dbi},
        temperature_k=${temperature_k},
        noise=${noise},
        loss_model=${loss_model},
        fading=${fading},
        seed=${seed},
        publish_rate_hz=${publish_rate_hz},
        follow_rx_time=${follow_rx_time},
        buffer_items=${buffer_items},
    )
  callbacks: ['set_sigma_db(${sigma_db})', 'set_decorrelation_s(${decorrelation_s})', 'set_ramp_s(${ramp_s})', 'set_center_freq_hz(${center_freq_hz})',
    'set_loss_at_ref_db(${loss_at_ref_db})', 'set_exponent(${exponent})', 'set_ref_distance_m(${ref_distance_m})', 'set_position(${position})',
    'set_action(${action})', 'set_room(${room})', 'set_antenna_gap_m(${antenna_gap_m})', 'set_implant_depth_m(${implant_depth_m})',
    'set_base_height_m(${base_height_m})', 'set_mobile_height_m(${mobile_height_m})', 'set_roof_height_m(${roof_height_m})',
    'set_built_length_m(${built_length_m})', 'set_building_spacing_m(${building_spacing_m})', 'set_street_width_m(${street_width_m})',
    'set_side_street_width_m(${side_street_width_m})', 'set_street_angle_deg(${street_angle_deg})', 'set_corner_distance_m(${corner_distance_m})',
    'set_corner_angle_deg(${corner_angle_deg})', 'set_metropolitan(${metropolitan})', 'set_clutter(${clutter})', 'set_location_percent(${location_percent})',
    'set_building(${building})', 'set_floors(${floors})', 'set_floor_loss_db(${floor_loss_db})', 'set_soft_partitions(${soft_partitions})',
    'set_concrete_walls(${concrete_walls})', 'set_distance_m(${distance_m})', 'set_waypoints(${waypoints})', 'set_tx_power_dbm(${tx_power_dbm})',
    'set_input_dbfs(${input_dbfs})', 'set_noise_figure_db(${noise_figure_db})', 'set_remove_median_loss(${remove_median_loss})',
    'set_makeup_gain_db(${makeup_gain_db})', 'set_speed_kmh(${speed_kmh})', 'set_tx_gain_dbi(${tx_gain_dbi})', 'set_rx_gain_dbi(${rx_gain_dbi})',
    'set_temperature_k(${temperature_k})', 'set_publish_rate_hz(${publish_rate_hz})']
documentation: |-
  One name builds the chain: path loss and shadowing, small-scale fading, thermal noise, then a make-up gain.

  An input at input_dbfs stands for tx_power_dbm. The make-up gain moves signal and noise together.

  One complex input and output for each antenna. `cmd` takes a PMT dict of live settings. `channel` publishes the true impulse response.

  Scenario, name: `wbanchan list scenarios` says what each is made of.
  Sample rate (Hz), sample_rate: Complex samples a second.
  Shadowing deviation (dB), sigma_db: In place of the law's own.
  Block length (samples), block_len: Between draws.
  Packet tag, packet_tag: The key that marks a packet's start.
  Decorrelation time (s), decorrelation_s: The correlation falls to 1/e over this. No source gives one.
  Decorrelation distance (m), decorrelation_m: The correlation falls to 1/e over this. No source gives one.
  Ramp (s), ramp_s: How long a live change takes.
  Centre frequency (Hz), center_freq_hz: Of the signal.
  Loss at reference (dB), loss_at_ref_db: At the reference distance.
  Exponent, exponent: The loss rises by 10 times this per decade.
  Reference distance (m), ref_distance_m: Where loss_at_ref_db holds.
  Position, position: A link of the measured table.
  Action, action: A posture or movement of the measured table.
  Room, room: Where the link was measured.
  Antenna gap (m), antenna_gap_m: From the skin: 0, 0.005, or around the torso 0.01.
  Implant depth (m), implant_depth_m: Below the skin.
  Base height (m), base_height_m: hb.
  Mobile height (m), mobile_height_m: hm.
  Roof height (m), roof_height_m: hr.
  Built-up length (m), built_length_m: l: how much of the path buildings cover.
  Building separation (m), building_spacing_m: b.
  Street width (m), street_width_m: w, or w1 at the base.
  Side street width (m), side_street_width_m: w2, at the mobile.
  Street angle (deg), street_angle_deg: phi, against the direct path.
  Base to corner (m), corner_distance_m: x1. distance_m is then x2, from the corner on.
  Corner angle (deg), corner_angle_deg: alpha.
  Metropolitan centre, metropolitan: Otherwise a medium city or a suburban centre.
  Clutter, clutter: The kind of district.
  Locations (%), location_percent: The loss is not exceeded at this share of places.
  Building, building: A building of the law's table, such as office.
  Floors, floors: Between the two ends.
  Floor loss (dB), floor_loss_db: Through all floors, in place of the table's.
  Soft partitions, soft_partitions: 1.4 dB each.
  Concrete walls, concrete_walls: 2.4 dB each.
  Distance (m), distance_m: A live change moves there in ramp_s.
  Waypoints [[s, m], ...], waypoints: Distance over the stream's time, in straight legs.
  Transmit power (dBm), tx_power_dbm: It sets the SNR, not the signal's level.
  Input level (dBFS), input_dbfs: The input's mean power while it sends.
  Noise figure (dB), noise_figure_db: The default is assumed.
  Shadowing, shadowing: By default once, if the law has a deviation. packet redraws UWB rays too.
  Take the median loss out, remove_median_loss: Keeps the output near the input's level; the SNR stays right.
  Make-up gain (dB), makeup_gain_db: A fixed gain after the noise.
  Speed (km/h), speed_kmh: For narrowband fading. The default is assumed.
  Transmit antenna (dBi), tx_gain_dbi: Body laws include their antennas.
  Receive antenna (dBi), rx_gain_dbi: Body laws include their antennas.
  Temperature (K), temperature_k: Of the thermal noise.
  Add noise, noise: Turn it off where a receiver adds its own.
  Loss law, loss_model: In place of the scenario's own.
  Fading, fading: In place of the scenario's own.
  Seed, seed: The same seed repeats the run. None or -1 draws a fresh one and logs it.
  True channel rate (Hz), publish_rate_hz: Messages on the channel port, per second of stream.
  Follow rx_time, follow_rx_time: Advance the clock over the gap that a later rx_time tag shows.
  Buffer (samples), buffer_items: By default 0.25 s, within 16384 to 262144. Small answers a slider sooner if a throttle is downstream.
file_format: 1
