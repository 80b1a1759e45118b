# Written by scripts/generate.py; change the code, not this file.
id: wbanchan_path_loss
label: Path Loss
category: '[WBAN Channels]'
flags: [python]
parameters:
- {id: sample_rate, label: Sample rate (Hz), dtype: real, default: samp_rate, hide: part}
- id: model
  label: Law
  dtype: string
  default: onbody-2g4-hospital
  options: [implant-implant-deep, implant-implant-near, implant-surface-deep, implant-surface-near, implant-external-deep,
    implant-external-near, capsule-uwb, onbody-400m-hospital, onbody-400m-anechoic, onbody-600m-hospital, onbody-600m-anechoic,
    onbody-900m-hospital, onbody-900m-anechoic, onbody-2g4-hospital, onbody-2g4-anechoic, onbody-uwb-hospital, onbody-uwb-anechoic,
    onbody-900m-creeping, onbody-2g4-creeping, torso-around-uwb, torso-along-uwb, nicta-mean, 4a-body, 4a-body-front, 4a-body-side,
    4a-body-back, onbody-13m5, onbody-13m5-against-air, onbody-900m-measured, onbody-2g4-measured, onbody-uwb-low-measured,
    onbody-uwb-high-measured, offbody-900m-los, offbody-900m-nlos, offbody-2g4-los, offbody-2g4-nlos, offbody-uwb-low-measured,
    offbody-uwb-high-measured, offbody-uwb-low-height, offbody-uwb-high-height, 4a-cm1, 4a-cm2, 4a-cm3, 4a-cm4, 4a-cm5, 4a-cm6,
    4a-cm7, 4a-cm8, 4a-cm9, p1238, indoor-914, p1411-los, p1411-rooftop-urban, p1411-rooftop-suburban, p1411-canyon-uhf, p1411-canyon-shf,
    p1411-street-level, free-space, log-distance, none]
  option_labels: ['Deep implant to implant, 402 MHz', 'Shallow implant to implant, 402 MHz', 'Deep implant to skin, 402 MHz',
    'Shallow implant to skin, 402 MHz', 'Deep implant to outside, 402 MHz', 'Shallow implant to outside, 402 MHz', 'Capsule
      to skin, UWB', 'On the body, 400 MHz, hospital room', 'On the body, 400 MHz, anechoic chamber', 'On the body, 600 MHz,
      hospital room', 'On the body, 600 MHz, anechoic chamber', 'On the body, 900 MHz, hospital room', 'On the body, 900 MHz,
      anechoic chamber', 'On the body, 2.4 GHz, hospital room', 'On the body, 2.4 GHz, anechoic chamber', 'On the body, UWB,
      hospital room', 'On the body, UWB, anechoic chamber', 'On the body, 900 MHz, creeping wave', 'On the body, 2.4 GHz,
      creeping wave', 'Around the torso, UWB', 'Along the torso, UWB', 'On the body, any link (NICTA)', 'Around the body,
      UWB, by distance', 'Around the body, UWB, anywhere on the front', 'Around the body, UWB, anywhere on the side', 'Around
      the body, UWB, anywhere on the back', 'Through the body, 13.5 MHz', 'Through the body against air, 13.5 MHz', 'On the
      body, 900 MHz, measured by position', 'On the body, 2.4 GHz, measured by position', 'On the body, UWB low band, measured
      by position', 'On the body, UWB high band, measured by position', 'Off the body, 900 MHz, LOS', 'Off the body, 900 MHz,
      NLOS', 'Off the body, 2.4 GHz, LOS', 'Off the body, 2.4 GHz, NLOS', 'Off the body, UWB low band, by position', 'Off
      the body, UWB high band, by position', 'Off the body, UWB low band, by height', 'Off the body, UWB high band, by height',
    'UWB CM1: home, LOS', 'UWB CM2: home, NLOS', 'UWB CM3: office, LOS', 'UWB CM4: office, NLOS', 'UWB CM5: outdoors, LOS',
    'UWB CM6: outdoors, NLOS', 'UWB CM7: factory, LOS', 'UWB CM8: factory, NLOS', 'UWB CM9: farm', Indoors (ITU-R P.1238),
    'Indoors, 914 MHz, with floors and walls', 'Street, LOS (P.1411)', Over city roofs (P.1411), Over suburban roofs (P.1411),
    'Round a corner, 0.8 to 2 GHz (P.1411)', 'Round a corner, 2 to 16 GHz (P.1411)', Both ends at street level (P.1411), Free
      space, Your own log-distance law, No loss]
  hide: none
- id: distance_m_as
  label: Distance given as
  dtype: enum
  default: distance_m
  options: [distance_m, waypoints]
  option_labels: [Distance (m), 'Waypoints [[s, m], ...]']
  hide: part
- {id: distance_m, label: Distance (m), dtype: raw, default: None, hide: '${ ''part'' if distance_m_as == ''distance_m'' and
    model.lower() in (''implant-implant-deep'', ''implant-implant-near'', ''implant-surface-deep'', ''implant-surface-near'',
    ''implant-external-deep'', ''implant-external-near'', ''capsule-uwb'', ''onbody-400m-hospital'', ''onbody-400m-anechoic'',
    ''onbody-600m-hospital'', ''onbody-600m-anechoic'', ''onbody-900m-hospital'', ''onbody-900m-anechoic'', ''onbody-2g4-hospital'',
    ''onbody-2g4-anechoic'', ''onbody-uwb-hospital'', ''onbody-uwb-anechoic'', ''onbody-900m-creeping'', ''onbody-2g4-creeping'',
    ''torso-around-uwb'', ''torso-along-uwb'', ''4a-body'', ''onbody-13m5'', ''offbody-900m-los'', ''offbody-900m-nlos'',
    ''offbody-2g4-los'', ''offbody-2g4-nlos'', ''offbody-uwb-low-height'', ''offbody-uwb-high-height'', ''4a-cm1'', ''4a-cm2'',
    ''4a-cm3'', ''4a-cm4'', ''4a-cm5'', ''4a-cm6'', ''4a-cm7'', ''4a-cm8'', ''4a-cm9'', ''p1238'', ''indoor-914'', ''p1411-los'',
    ''p1411-rooftop-urban'', ''p1411-rooftop-suburban'', ''p1411-canyon-uhf'', ''p1411-canyon-shf'', ''p1411-street-level'',
    ''free-space'', ''log-distance'') else ''all'' }'}
- id: apart
  label: ${ wbanchan._grc.distance_label('path-loss', locals()) if 'wbanchan' in globals() else '%s m' % distance_m }
  dtype: enum
  options: [apart]
  option_labels: [between the antennas]
  hide: ${ 'none' if distance_m_as == 'distance_m' else 'all' }
- {id: waypoints, label: 'Waypoints [[s, m], ...]', dtype: raw, default: '[[0, 0.2], [5, 1.0]]', hide: '${ ''part'' if distance_m_as
    == ''waypoints'' and model.lower() in (''implant-implant-deep'', ''implant-implant-near'', ''implant-surface-deep'', ''implant-surface-near'',
    ''implant-external-deep'', ''implant-external-near'', ''capsule-uwb'', ''onbody-400m-hospital'', ''onbody-400m-anechoic'',
    ''onbody-600m-hospital'', ''onbody-600m-anechoic'', ''onbody-900m-hospital'', ''onbody-900m-anechoic'', ''onbody-2g4-hospital'',
    ''onbody-2g4-anechoic'', ''onbody-uwb-hospital'', ''onbody-uwb-anechoic'', ''onbody-900m-creeping'', ''onbody-2g4-creeping'',
    ''torso-around-uwb'', ''torso-along-uwb'', ''4a-body'', ''onbody-13m5'', ''offbody-900m-los'', ''offbody-900m-nlos'',
    ''offbody-2g4-los'', ''offbody-2g4-nlos'', ''offbody-uwb-low-height'', ''offbody-uwb-high-height'', ''4a-cm1'', ''4a-cm2'',
    ''4a-cm3'', ''4a-cm4'', ''4a-cm5'', ''4a-cm6'', ''4a-cm7'', ''4a-cm8'', ''4a-cm9'', ''p1238'', ''indoor-914'', ''p1411-los'',
    ''p1411-rooftop-urban'', ''p1411-rooftop-suburban'', ''p1411-canyon-uhf'', ''p1411-canyon-shf'', ''p1411-street-level'',
    ''free-space'', ''log-distance'') else ''all'' }'}
- {id: center_freq_hz, label: Centre frequency (Hz), dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''implant-implant-deep'',
    ''implant-implant-near'', ''implant-surface-deep'', ''implant-surface-near'', ''implant-external-deep'', ''implant-external-near'',
    ''capsule-uwb'', ''onbody-400m-hospital'', ''onbody-400m-anechoic'', ''onbody-600m-hospital'', ''onbody-600m-anechoic'',
    ''onbody-900m-hospital'', ''onbody-900m-anechoic'', ''onbody-2g4-hospital'', ''onbody-2g4-anechoic'', ''onbody-uwb-hospital'',
    ''onbody-uwb-anechoic'', ''torso-around-uwb'', ''torso-along-uwb'', ''nicta-mean'', ''4a-body'', ''4a-body-front'', ''4a-body-side'',
    ''4a-body-back'', ''onbody-13m5'', ''onbody-uwb-low-measured'', ''onbody-uwb-high-measured'', ''offbody-uwb-low-measured'',
    ''offbody-uwb-high-measured'', ''offbody-uwb-low-height'', ''offbody-uwb-high-height'', ''4a-cm1'', ''4a-cm2'', ''4a-cm3'',
    ''4a-cm4'', ''4a-cm5'', ''4a-cm6'', ''4a-cm7'', ''4a-cm8'', ''4a-cm9'', ''p1238'', ''indoor-914'', ''p1411-los'', ''p1411-rooftop-urban'',
    ''p1411-rooftop-suburban'', ''p1411-canyon-uhf'', ''p1411-canyon-shf'', ''p1411-street-level'', ''free-space'') else ''all''
    }'}
- {id: loss_at_ref_db, label: Loss at reference (dB), dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''onbody-13m5'',
    ''log-distance'') else ''all'' }'}
- {id: exponent, label: Exponent, dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''indoor-914'', ''log-distance'')
    else ''all'' }'}
- {id: ref_distance_m, label: Reference distance (m), dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''log-distance'',)
    else ''all'' }'}
- {id: position, label: Position, dtype: string, default: '', hide: '${ ''part'' if model.lower() in (''onbody-13m5-against-air'',
    ''onbody-900m-measured'', ''onbody-2g4-measured'', ''onbody-uwb-low-measured'', ''onbody-uwb-high-measured'', ''offbody-uwb-low-measured'',
    ''offbody-uwb-high-measured'') else ''all'' }'}
- {id: action, label: Action, dtype: string, default: '', hide: '${ ''part'' if model.lower() in (''onbody-900m-measured'',
    ''onbody-2g4-measured'', ''onbody-uwb-low-measured'', ''onbody-uwb-high-measured'', ''offbody-900m-los'', ''offbody-900m-nlos'',
    ''offbody-2g4-los'', ''offbody-2g4-nlos'', ''offbody-uwb-low-measured'', ''offbody-uwb-high-measured'') else ''all'' }'}
- id: room
  label: Room
  dtype: string
  default: ''
  options: ['', anechoic, office]
  option_labels: [The model's own, Anechoic, Office]
  hide: ${ 'part' if model.lower() in ('onbody-uwb-low-measured', 'onbody-uwb-high-measured', 'offbody-uwb-low-measured',
    'offbody-uwb-high-measured') else 'all' }
- {id: antenna_gap_m, label: Antenna gap (m), dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''torso-around-uwb'',
    ''torso-along-uwb'') else ''all'' }'}
- {id: implant_depth_m, label: Implant depth (m), dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''implant-external-deep'',
    ''implant-external-near'') else ''all'' }'}
- {id: base_height_m, label: Base height (m), dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''p1411-los'',
    ''p1411-rooftop-urban'', ''p1411-rooftop-suburban'', ''p1411-canyon-shf'') else ''all'' }'}
- {id: mobile_height_m, label: Mobile height (m), dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''offbody-uwb-low-height'',
    ''offbody-uwb-high-height'', ''p1411-los'', ''p1411-rooftop-urban'', ''p1411-rooftop-suburban'', ''p1411-canyon-shf'')
    else ''all'' }'}
- {id: roof_height_m, label: Roof height (m), dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''p1411-rooftop-urban'',
    ''p1411-rooftop-suburban'') else ''all'' }'}
- {id: built_length_m, label: Built-up length (m), dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''p1411-rooftop-urban'',)
    else ''all'' }'}
- {id: building_spacing_m, label: Building separation (m), dtype: raw, default: None, hide: '${ ''part'' if model.lower()
    in (''p1411-rooftop-urban'',) else ''all'' }'}
- {id: street_width_m, label: Street width (m), dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''p1411-rooftop-urban'',
    ''p1411-rooftop-suburban'', ''p1411-canyon-uhf'', ''p1411-canyon-shf'') else ''all'' }'}
- {id: side_street_width_m, label: Side street width (m), dtype: raw, default: None, hide: '${ ''part'' if model.lower() in
    (''p1411-canyon-uhf'',) else ''all'' }'}
- {id: street_angle_deg, label: Street angle (deg), dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''p1411-rooftop-urban'',
    ''p1411-rooftop-suburban'') else ''all'' }'}
- {id: corner_distance_m, label: Base to corner (m), dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''p1411-canyon-uhf'',
    ''p1411-canyon-shf'') else ''all'' }'}
- {id: corner_angle_deg, label: Corner angle (deg), dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''p1411-canyon-uhf'',)
    else ''all'' }'}
- id: metropolitan
  label: Metropolitan centre
  dtype: raw
  default: None
  options: [None, 'False', 'True']
  option_labels: [The model's own, 'No', 'Yes']
  hide: ${ 'part' if model.lower() in ('p1411-rooftop-urban',) else 'all' }
- id: clutter
  label: Clutter
  dtype: string
  default: ''
  options: ['', suburban, urban, dense-urban, residential]
  option_labels: [The model's own, Suburban, Urban, Dense urban, Residential]
  hide: ${ 'part' if model.lower() in ('p1411-canyon-shf', 'p1411-street-level') else 'all' }
- {id: location_percent, label: Locations (%), dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''p1411-street-level'',)
    else ''all'' }'}
- {id: building, label: Building, dtype: string, default: '', hide: '${ ''part'' if model.lower() in (''p1238'', ''indoor-914'')
    else ''all'' }'}
- {id: floors, label: Floors, dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''p1238'', ''indoor-914'')
    else ''all'' }'}
- {id: floor_loss_db, label: Floor loss (dB), dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''p1238'',
    ''indoor-914'') else ''all'' }'}
- {id: soft_partitions, label: Soft partitions, dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''indoor-914'',)
    else ''all'' }'}
- {id: concrete_walls, label: Concrete walls, dtype: raw, default: None, hide: '${ ''part'' if model.lower() in (''indoor-914'',)
    else ''all'' }'}
- id: shadowing
  label: Shadowing
  dtype: string
  default: 'off'
  options: ['off', once, block, packet, time, distance]
  option_labels: [No shadowing, Drawn once, Drawn for each block, Drawn for each packet, Drifts with time, Drifts with distance]
  hide: none
- {id: sigma_db, label: Shadowing deviation (dB), dtype: raw, default: None, hide: '${ ''part'' if shadowing.lower() in (''once'',
    ''block'', ''packet'', ''time'', ''distance'') else ''all'' }'}
- {id: block_len, label: Block length (samples), dtype: int, default: '65536', hide: '${ ''part'' if shadowing.lower() in
    (''block'',) else ''all'' }'}
- {id: packet_tag, label: Packet tag, dtype: string, default: packet_len, hide: '${ ''part'' if shadowing.lower() in (''packet'',)
    else ''all'' }'}
- {id: decorrelation_s, label: Decorrelation time (s), dtype: raw, default: None, hide: '${ ''part'' if shadowing.lower()
    in (''time'',) else ''all'' }'}
- {id: decorrelation_m, label: Decorrelation distance (m), dtype: raw, default: None, hide: '${ ''part'' if shadowing.lower()
    in (''distance'',) else ''all'' }'}
- {id: speed_kmh, label: Speed (km/h), dtype: real, default: '0', hide: '${ ''part'' if shadowing.lower() in (''distance'',)
    else ''all'' }'}
- {id: gain_db, label: Fixed gain (dB), dtype: real, default: '0', hide: part}
- id: remove_median_loss
  label: Take the median loss out
  category: More
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- id: flight_time
  label: Time of flight
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- {id: ramp_s, label: Ramp (s), category: More, dtype: real, default: '0.01', hide: part}
- {id: tag_interval_s, label: Tag interval (s), category: More, dtype: real, default: '0.01', hide: part}
- {id: seed, label: Seed, dtype: int, default: '-1', hide: part}
- {id: num_antennas, label: Antennas, dtype: int, default: '1', hide: part}
- id: pdus
  label: PDUs, not streams
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- {id: publish_rate_hz, label: True channel rate (Hz), dtype: real, default: '0', hide: part}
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
- {id: verdict, label: Settings, dtype: '${ wbanchan._grc.check(''path-loss'', locals()) if ''wbanchan'' in globals() else
    ''raw'' }', default: '0', hide: all}
inputs:
- {domain: stream, dtype: complex, multiplicity: '${ num_antennas }', hide: '${ pdus }'}
- {domain: message, id: cmd, optional: true}
- {domain: message, id: pdus, optional: true, hide: '${ not pdus }'}
outputs:
- {domain: stream, dtype: complex, multiplicity: '${ num_antennas }', hide: '${ pdus }'}
- {domain: message, id: channel, optional: true}
- {domain: message, id: pdus, optional: true, hide: '${ not pdus }'}
asserts: ['${ sample_rate >= 1e-06 }', '${ block_len >= 1 }', '${ speed_kmh >= 0 }', '${ gain_db >= -300 }', '${ gain_db <=
    300 }', '${ ramp_s > 0 }', '${ ramp_s <= 10000 }', '${ tag_interval_s > 0 }', '${ seed >= -1 }', '${ num_antennas >= 1
    }', '${ num_antennas <= 4096 }', '${ publish_rate_hz >= 0 }']
templates:
  imports: from gnuradio import wbanchan
  make: |-
    wbanchan.path_loss.from_grc(
        sample_rate=${sample_rate},
        model=${model},
    % if str(distance_m_as) == 'distance_m':
        distance_m=${distance_m},
    % endif
    % if str(distance_m_as) == 'waypoints':
        waypoints=${waypoints},
    % endif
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
        shadowing=${shadowing},
        sigma_db=${sigma_db},
        block_len=${block_len},
        packet_tag=${packet_tag},
        decorrelation_s=${decorrelation_s},
        decorrelation_m=${decorrelation_m},
        speed_kmh=${speed_kmh},
        gain_db=${gain_db},
        remove_median_loss=${remove_median_loss},
        flight_time=${flight_time},
        ramp_s=${ramp_s},
        tag_interval_s=${tag_interval_s},
        seed=${seed},
        num_antennas=${num_antennas},
        pdus=${pdus},
        publish_rate_hz=${publish_rate_hz},
        follow_rx_time=${follow_rx_time},
        follow_tx_time=${follow_tx_time},
        buffer_items=${buffer_items},
    )
  callbacks: ['cannot_change(''SAMPLE RATE (HZ)'', ${context[''SAMPLE_RATE''.lower()]})', 'set_model(${model})', 'set_distance_m(${distance_m})',
    'set_waypoints(${waypoints})', 'set_center_freq_hz(${center_freq_hz})', 'set_loss_at_ref_db(${loss_at_ref_db})', 'set_exponent(${exponent})',
    'set_ref_distance_m(${ref_distance_m})', 'set_position(${position})', 'set_action(${action})', 'set_room(${room})', 'set_antenna_gap_m(${antenna_gap_m})',
    'set_implant_depth_m(${implant_depth_m})', 'set_base_height_m(${base_height_m})', 'set_mobile_height_m(${mobile_height_m})',
    'set_roof_height_m(${roof_height_m})', 'set_built_length_m(${built_length_m})', 'set_building_spacing_m(${building_spacing_m})',
    'set_street_width_m(${street_width_m})', 'set_side_street_width_m(${side_street_width_m})', 'set_street_angle_deg(${street_angle_deg})',
    'set_corner_distance_m(${corner_distance_m})', 'set_corner_angle_deg(${corner_angle_deg})', 'set_metropolitan(${metropolitan})',
    'set_clutter(${clutter})', 'set_location_percent(${location_percent})', 'set_building(${building})', 'set_floors(${floors})',
    'set_floor_loss_db(${floor_loss_db})', 'set_soft_partitions(${soft_partitions})', 'set_concrete_walls(${concrete_walls})',
    'cannot_change(''SHADOWING'', ${context[''SHADOWING''.lower()]})', 'set_sigma_db(${sigma_db})', 'cannot_change(''BLOCK
      LENGTH (SAMPLES)'', ${context[''BLOCK_LEN''.lower()]})', 'cannot_change(''PACKET TAG'', ${context[''PACKET_TAG''.lower()]})',
    'set_decorrelation_s(${decorrelation_s})', 'cannot_change(''DECORRELATION DISTANCE (M)'', ${context[''DECORRELATION_M''.lower()]})',
    'set_speed_kmh(${speed_kmh})', 'set_gain_db(${gain_db})', 'set_remove_median_loss(${remove_median_loss})', 'cannot_change(''TIME
      OF FLIGHT'', ${context[''FLIGHT_TIME''.lower()]})', 'set_ramp_s(${ramp_s})', 'cannot_change(''TAG INTERVAL (S)'', ${context[''TAG_INTERVAL_S''.lower()]})',
    'cannot_change(''SEED'', ${context[''SEED''.lower()]})', 'cannot_change(''ANTENNAS'', ${context[''NUM_ANTENNAS''.lower()]})',
    'cannot_change(''PDUS, NOT STREAMS'', ${context[''PDUS''.lower()]})', 'set_publish_rate_hz(${publish_rate_hz})', 'cannot_change(''FOLLOW
      RX_TIME'', ${context[''FOLLOW_RX_TIME''.lower()]})', 'cannot_change(''FOLLOW TX_TIME'', ${context[''FOLLOW_TX_TIME''.lower()]})',
    'cannot_change(''BUFFER (SAMPLES)'', ${context[''BUFFER_ITEMS''.lower()]})']
documentation: |-
  A real gain from a path-loss law and its shadowing, the same on every antenna, and if asked the time of flight.

  The loss in force, shadowing included, is tagged `path_loss_db`: at each change, and regularly while it moves.

  A complex input and output for each antenna, or `pdus` ports. `cmd` takes a PMT dict of live settings. `channel` publishes the true impulse response.

  Sample rate (Hz), sample_rate: Complex samples a second.
  Law, model: The median loss.
  Distance (m), distance_m: A live change moves there in ramp_s. In GRC, None is one inside the law's range.
  Waypoints [[s, m], ...], waypoints: Distance over the stream's time, in straight legs.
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
  Shadowing, shadowing: Drawn once, per block or per packet, or correlated over time or distance.
  Shadowing deviation (dB), sigma_db: In place of the law's own.
  Block length (samples), block_len: Between draws.
  Packet tag, packet_tag: The key that marks a packet's start.
  Decorrelation time (s), decorrelation_s: The correlation falls to 1/e over this. No source gives one.
  Decorrelation distance (m), decorrelation_m: The correlation falls to 1/e over this. No source gives one.
  Speed (km/h), speed_kmh: Travel that adds to the changes of distance.
  Fixed gain (dB), gain_db: Antenna gains, or a gain that keeps the level up.
  Take the median loss out, remove_median_loss: Only the shadowing is left.
  Time of flight, flight_time: Distance also gives delay, carrier phase and Doppler. It adds 16 samples.
  Ramp (s), ramp_s: How long a live change takes.
  Tag interval (s), tag_interval_s: While the loss moves.
  Seed, seed: The same seed repeats the run. None or -1 draws a fresh one and logs it.
  Antennas, num_antennas: An input and an output each.
  PDUs, not streams, pdus: Bursts come and go on the pdus ports, timed by tx_time or sample_index.
  True channel rate (Hz), publish_rate_hz: Messages on the channel port, per second of stream.
  Follow rx_time, follow_rx_time: Advance the clock over the gap that a later rx_time tag shows.
  Follow tx_time, follow_tx_time: Advance the clock between bursts, as their tx_time shows.
  Buffer (samples), buffer_items: Half of each buffer. By default 1 ms, within GNU Radio's own 4096 and 65536. Larger is faster, and slower to show a change behind a throttle.
file_format: 1
