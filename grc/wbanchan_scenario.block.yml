# Written by scripts/generate.py; change the code, not this file.
id: wbanchan_scenario
label: IEEE Scenario
category: '[WBAN Channels]'
flags: [python]
parameters:
- {id: sample_rate, label: Sample rate (Hz), dtype: real, default: samp_rate, hide: part}
- id: name
  label: Scenario
  dtype: string
  default: s4-2g4
  options: [s1-402m, s1-402m-near, s2-402m, s2-402m-near, s3-402m, s3-402m-near, s1-uwb, s2.1-uwb, s2.2-uwb, s3-uwb, s4-13m5,
    s4-hbc, s4-400m, s4-600m, s4-900m, s4-900m-rician, s4-2g4, s4-2g4-rician, s4-uwb, s4-uwb-moving, s5-13m5, s5-hbc, s5-400m,
    s5-600m, s5-900m, s5-900m-rician, s5-2g4, s5-2g4-rician, s5-uwb, s5-uwb-moving, s6-900m, s6-2g4, s6-uwb, s7-900m, s7-2g4,
    s7-uwb, 4a-body-front, 4a-body-side, 4a-body-back, s8-engine-los, s8-engine-nlos, s8-cabin-los, s8-cabin-nlos, s8-bus-los,
    s8-bus-nlos, s8-bus-body, s10-los, s10-nlos, s10-farm, s13-uwb, s13-farm, s14-uwb, s8-cabin-engine-uwb, s9-uwb, s11-uwb,
    s12-uwb, s8-2g4, s9-2g4, s10-2g4, s11-2g4, s12-2g4, s13-2g4, s14-2g4, tg8-outdoor-los-900m, tg8-outdoor-los-2g4, tg8-outdoor-los-5g,
    tg8-outdoor-urban-900m, tg8-outdoor-urban-2g4, tg8-outdoor-suburban-900m, tg8-outdoor-suburban-2g4, tg8-outdoor-suburban-5g,
    tg8-outdoor-corner-900m, tg8-outdoor-corner-2g4, tg8-outdoor-corner-5g, tg8-outdoor-street-900m, tg8-outdoor-street-2g4,
    tg8-indoor-900m, tg8-indoor-2g4, tg8-indoor-5g, tg8-residential-los-uwb, tg8-residential-nlos-uwb, tg8-office-los-uwb,
    tg8-office-nlos-uwb, tg8-outdoor-los-uwb, tg8-outdoor-nlos-uwb, custom]
  option_labels: ['Deep implant to implant, 403.5 MHz (S1)', 'Shallow implant to implant, 403.5 MHz (S1)', 'Deep implant to
      surface, 403.5 MHz (S2)', 'Shallow implant to surface, 403.5 MHz (S2)', 'Deep implant to external, 403.5 MHz (S3)',
    'Shallow implant to external, 403.5 MHz (S3)', 'Implant to implant, UWB (S1, your own law)', 'Capsule to surface, UWB
      (S2.1)', 'Brain implant to surface, UWB (S2.2, your own law)', 'Implant to external, UWB (S3, your own law)', 'On the
      body, LOS, 13.56 MHz (S4)', 'On the body, LOS, body-coupled (S4)', 'On the body, LOS, 425 MHz (S4)', 'On the body, LOS,
      611 MHz (S4)', 'On the body, LOS, 953 MHz (S4)', 'On the body, LOS, 915 MHz, Rician (S4)', 'On the body, LOS, 2.4 GHz
      (S4)', 'On the body, LOS, 2.4 GHz, Rician (S4)', 'On the body, LOS, UWB (S4)', 'On the body, LOS, UWB, moving (S4)',
    'On the body, NLOS, 13.56 MHz (S5)', 'On the body, NLOS, body-coupled (S5)', 'On the body, NLOS, 425 MHz (S5)', 'On the
      body, NLOS, 611 MHz (S5)', 'On the body, NLOS, 953 MHz (S5)', 'On the body, NLOS, 915 MHz, Rician (S5)', 'On the body,
      NLOS, 2.4 GHz (S5)', 'On the body, NLOS, 2.4 GHz, Rician (S5)', 'On the body, NLOS, UWB (S5)', 'On the body, NLOS, UWB,
      moving (S5)', 'Body to external, LOS, 820 MHz (S6)', 'Body to external, LOS, 2.4 GHz (S6)', 'Body to external, LOS,
      UWB (S6)', 'Body to external, NLOS, 820 MHz (S7)', 'Body to external, NLOS, 2.4 GHz (S7)', 'Body to external, NLOS,
      UWB (S7)', 'Around the body, front, UWB (802.15.4a)', 'Around the body, side, UWB (802.15.4a)', 'Around the body, back,
      UWB (802.15.4a)', 'Engine bay, LOS, UWB (S8)', 'Engine bay, NLOS, UWB (S8)', 'Cabin, LOS, UWB (S8)', 'Cabin, NLOS, UWB
      (S8)', 'Bus, LOS, UWB (S8)', 'Bus, NLOS, UWB (S8)', 'Bus, to a passenger, UWB (S8)', 'In-vehicle to external, LOS, UWB
      (S10)', 'In-vehicle to external, NLOS, UWB (S10)', 'In-vehicle to external, open land, UWB (S10)', 'Vehicle to vehicle,
      LOS, UWB (S13)', 'Vehicle to vehicle, open land, UWB (S13)', 'Vehicle to vehicle, NLOS, UWB (S14)', 'Cabin to engine
      bay, UWB (S8, your own law)', 'In-vehicle to on-vehicle, UWB (S9, your own law)', 'On-vehicle, LOS, UWB (S11, your own
      law)', 'On-vehicle, NLOS, UWB (S12, your own law)', 'Vehicle link at 2.4 GHz, 2.4 GHz (S8, your own law)', 'Vehicle
      link at 2.4 GHz, 2.4 GHz (S9, your own law)', 'Vehicle link at 2.4 GHz, 2.4 GHz (S10, your own law)', 'Vehicle link
      at 2.4 GHz, 2.4 GHz (S11, your own law)', 'Vehicle link at 2.4 GHz, 2.4 GHz (S12, your own law)', 'Vehicle link at 2.4
      GHz, 2.4 GHz (S13, your own law)', 'Vehicle link at 2.4 GHz, 2.4 GHz (S14, your own law)', 'Street, LOS, 915 MHz (802.15.8)',
    'Street, LOS, 2.4 GHz (802.15.8)', 'Street, LOS, 5.2 GHz (802.15.8)', 'Over city roofs, 915 MHz (802.15.8)', 'Over city
      roofs, 2.4 GHz (802.15.8)', 'Over suburban roofs, 915 MHz (802.15.8)', 'Over suburban roofs, 2.4 GHz (802.15.8)', 'Over
      suburban roofs, 5.2 GHz (802.15.8)', 'Round a corner, 915 MHz (802.15.8)', 'Round a corner, 2.4 GHz (802.15.8)', 'Round
      a corner, 5.2 GHz (802.15.8)', 'Both ends at street level, 915 MHz (802.15.8)', 'Both ends at street level, 2.4 GHz
      (802.15.8)', 'Indoors, 915 MHz (802.15.8)', 'Office, 2.4 GHz (802.15.8)', 'Office, 5.2 GHz (802.15.8)', 'Residential,
      LOS, UWB (802.15.8)', 'Residential, NLOS, UWB (802.15.8)', 'Office, LOS, UWB (802.15.8)', 'Office, NLOS, UWB (802.15.8)',
    'Outdoor, LOS, UWB (802.15.8)', 'Outdoor, NLOS, UWB (802.15.8)', Your own law and fading]
  hide: none
- {id: num_tx, label: Transmit antennas, dtype: int, default: '1', hide: part}
- {id: num_rx, label: Receive antennas, dtype: int, default: '1', hide: part}
- id: center_freq_hz_as
  label: Carrier given as
  category: More
  dtype: enum
  default: center_freq_hz
  options: [center_freq_hz, hrp_channel]
  option_labels: [Centre frequency (Hz), HRP channel]
  hide: part
- {id: center_freq_hz, label: Centre frequency (Hz), category: More, dtype: raw, default: None, hide: '${ ''part'' if center_freq_hz_as
    == ''center_freq_hz'' else ''all'' }'}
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
  option_labels: [The model's own, Anechoic, Office]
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
- id: metropolitan
  label: Metropolitan centre
  category: More
  dtype: raw
  default: None
  options: [None, 'False', 'True']
  option_labels: [The model's own, 'No', 'Yes']
  hide: part
- id: clutter
  label: Clutter
  category: More
  dtype: string
  default: ''
  options: ['', suburban, urban, dense-urban, residential]
  option_labels: [The model's own, Suburban, Urban, Dense urban, Residential]
  hide: part
- {id: location_percent, label: Locations (%), category: More, dtype: raw, default: None, hide: part}
- {id: building, label: Building, category: More, dtype: string, default: '', hide: part}
- {id: floors, label: Floors, category: More, dtype: raw, default: None, hide: part}
- {id: floor_loss_db, label: Floor loss (dB), category: More, dtype: raw, default: None, hide: part}
- {id: soft_partitions, label: Soft partitions, category: More, dtype: raw, default: None, hide: part}
- {id: concrete_walls, label: Concrete walls, category: More, dtype: raw, default: None, hide: part}
- id: distance_m_as
  label: Distance given as
  dtype: enum
  default: distance_m
  options: [distance_m, waypoints]
  option_labels: [Distance (m), 'Waypoints [[s, m], ...]']
  hide: part
- {id: distance_m, label: Distance (m), dtype: raw, default: None, hide: '${ ''part'' if distance_m_as == ''distance_m'' else
    ''all'' }'}
- id: apart
  label: ${ wbanchan._grc.distance_label('scenario', locals()) if 'wbanchan' in globals() else '%s m' % distance_m }
  dtype: enum
  options: [apart]
  option_labels: [between the antennas]
  hide: ${ 'none' if distance_m_as == 'distance_m' else 'all' }
- {id: waypoints, label: 'Waypoints [[s, m], ...]', dtype: raw, default: '[[0, 0.2], [5, 1.0]]', hide: '${ ''part'' if distance_m_as
    == ''waypoints'' else ''all'' }'}
- {id: tx_power_dbm, label: Transmit power (dBm), dtype: real, default: '0', hide: none}
- {id: input_dbfs, label: Input level (dBFS), dtype: real, default: '0', hide: part}
- id: measure_level
  label: Measure the level
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- {id: noise_figure_db, label: Noise figure (dB), dtype: real, default: '10', hide: part}
- id: shadowing
  label: Shadowing
  dtype: string
  default: ''
  options: ['', 'off', once, block, packet, time, distance]
  option_labels: [The model's own, No shadowing, Drawn once, Drawn for each block, Drawn for each packet, Drifts with time,
    Drifts with distance]
  hide: none
- id: remove_median_loss
  label: Take the median loss out
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- {id: makeup_gain_db, label: Make-up gain (dB), dtype: real, default: '0', hide: part}
- {id: speed_kmh, label: Speed (km/h), dtype: raw, default: None, hide: '${ ''part'' if doppler_hz_as == ''speed_kmh'' else
    ''all'' }'}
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
    onbody-900m-creeping, onbody-2g4-creeping, torso-around-uwb, torso-along-uwb, nicta-mean, 4a-body, 4a-body-front, 4a-body-side,
    4a-body-back, onbody-13m5, onbody-13m5-against-air, onbody-900m-measured, onbody-2g4-measured, onbody-uwb-low-measured,
    onbody-uwb-high-measured, offbody-900m-los, offbody-900m-nlos, offbody-2g4-los, offbody-2g4-nlos, offbody-uwb-low-measured,
    offbody-uwb-high-measured, offbody-uwb-low-height, offbody-uwb-high-height, 4a-cm1, 4a-cm2, 4a-cm3, 4a-cm4, 4a-cm5, 4a-cm6,
    4a-cm7, 4a-cm8, 4a-cm9, p1238, indoor-914, p1411-los, p1411-rooftop-urban, p1411-rooftop-suburban, p1411-canyon-uhf, p1411-canyon-shf,
    p1411-street-level, free-space, log-distance, none]
  option_labels: [The model's own, 'Deep implant to implant, 402 MHz', 'Shallow implant to implant, 402 MHz', 'Deep implant
      to skin, 402 MHz', 'Shallow implant to skin, 402 MHz', 'Deep implant to outside, 402 MHz', 'Shallow implant to outside,
      402 MHz', 'Capsule to skin, UWB', 'On the body, 400 MHz, hospital room', 'On the body, 400 MHz, anechoic chamber', 'On
      the body, 600 MHz, hospital room', 'On the body, 600 MHz, anechoic chamber', 'On the body, 900 MHz, hospital room',
    'On the body, 900 MHz, anechoic chamber', 'On the body, 2.4 GHz, hospital room', 'On the body, 2.4 GHz, anechoic chamber',
    'On the body, UWB, hospital room', 'On the body, UWB, anechoic chamber', 'On the body, 900 MHz, creeping wave', 'On the
      body, 2.4 GHz, creeping wave', 'Around the torso, UWB', 'Along the torso, UWB', 'On the body, any link (NICTA)', 'Around
      the body, UWB, by distance', 'Around the body, UWB, anywhere on the front', 'Around the body, UWB, anywhere on the side',
    'Around the body, UWB, anywhere on the back', 'Through the body, 13.5 MHz', 'Through the body against air, 13.5 MHz',
    'On the body, 900 MHz, measured by position', 'On the body, 2.4 GHz, measured by position', 'On the body, UWB low band,
      measured by position', 'On the body, UWB high band, measured by position', 'Off the body, 900 MHz, LOS', 'Off the body,
      900 MHz, NLOS', 'Off the body, 2.4 GHz, LOS', 'Off the body, 2.4 GHz, NLOS', 'Off the body, UWB low band, by position',
    'Off the body, UWB high band, by position', 'Off the body, UWB low band, by height', 'Off the body, UWB high band, by
      height', 'UWB CM1: home, LOS', 'UWB CM2: home, NLOS', 'UWB CM3: office, LOS', 'UWB CM4: office, NLOS', 'UWB CM5: outdoors,
      LOS', 'UWB CM6: outdoors, NLOS', 'UWB CM7: factory, LOS', 'UWB CM8: factory, NLOS', 'UWB CM9: farm', Indoors (ITU-R
      P.1238), 'Indoors, 914 MHz, with floors and walls', 'Street, LOS (P.1411)', Over city roofs (P.1411), Over suburban
      roofs (P.1411), 'Round a corner, 0.8 to 2 GHz (P.1411)', 'Round a corner, 2 to 16 GHz (P.1411)', Both ends at street
      level (P.1411), Free space, Your own log-distance law, No loss]
  hide: part
- id: fading
  label: Fading
  category: More
  dtype: string
  default: ''
  options: ['', none, flat, itu-office-a, itu-office-b, itu-pedestrian-a, itu-pedestrian-b, itu-vehicular-a, itu-vehicular-b,
    epa, epa-tg8, eva, etu, bran-a, bran-b, bran-c, bran-d, bran-e, tdl-a, tdl-b, tdl-c, tdl-d, tdl-e, tdla30, tdlb100, tdlc300,
    tdld30, tdlc60, tdla10, tdld10, 4a-cm1, 4a-cm2, 4a-cm3, 4a-cm4, 4a-cm5, 4a-cm6, 4a-cm7, 4a-cm8, 4a-cm9, ban-cm3, ban-cm4-0,
    ban-cm4-90, ban-cm4-180, ban-cm4-270, 4a-body-front, 4a-body-side, 4a-body-back, 3a-cm1, 3a-cm2, 3a-cm3, 3a-cm4, nicta,
    4g5, rician-900m, rician-2g4, hbc]
  option_labels: [The model's own, No fading, 'Flat: one path', ITU office A, ITU office B, ITU pedestrian A, ITU pedestrian
      B, ITU vehicular A, ITU vehicular B, 'EPA: extended pedestrian', 'EPA, as 802.15.8 prints it', 'EVA: extended vehicular',
    'ETU: extended typical urban', 'BRAN A: office, NLOS', 'BRAN B: large office, NLOS', 'BRAN C: open space, NLOS', 'BRAN
      D: open space, LOS', 'BRAN E: open space, long echoes', '5G TDL-A: NLOS, any spread', '5G TDL-B: NLOS, any spread',
    '5G TDL-C: NLOS, any spread', '5G TDL-D: LOS, any spread', '5G TDL-E: LOS, any spread', '5G TDLA30: 30 ns', '5G TDLB100:
      100 ns', '5G TDLC300: 300 ns', '5G TDLD30: 30 ns', '5G TDLC60: 60 ns', '5G TDLA10: 10 ns', '5G TDLD10: 10 ns', 'UWB
      CM1: home, LOS', 'UWB CM2: home, NLOS', 'UWB CM3: office, LOS', 'UWB CM4: office, NLOS', 'UWB CM5: outdoors, LOS', 'UWB
      CM6: outdoors, NLOS', 'UWB CM7: factory, LOS', 'UWB CM8: factory, NLOS', 'UWB CM9: farm', 'UWB 802.15.6 CM3: on the
      body', 'UWB 802.15.6 CM4: off the body, turned 0 degrees', 'UWB 802.15.6 CM4: off the body, turned 90 degrees', 'UWB
      802.15.6 CM4: off the body, turned 180 degrees', 'UWB 802.15.6 CM4: off the body, turned 270 degrees', 'UWB 802.15.4a
      body: front', 'UWB 802.15.4a body: side', 'UWB 802.15.4a body: back', 'UWB 802.15.3a CM1: LOS, to 4 m', 'UWB 802.15.3a
      CM2: NLOS, to 4 m', 'UWB 802.15.3a CM3: NLOS, 4 to 10 m', 'UWB 802.15.3a CM4: extreme NLOS', 'Moving body, 0.4 to 2.5
      GHz (NICTA)', 'By position and action, 4.5 GHz', 'Around the body, Rician, 900 MHz', 'Around the body, Rician, 2.4 GHz',
    'Body-coupled, 5 to 50 MHz']
  hide: part
- {id: sigma_db, label: Shadowing deviation (dB), category: More, dtype: raw, default: None, hide: part}
- {id: packet_tag, label: Packet tag, category: More, dtype: string, default: packet_len, hide: part}
- {id: decorrelation_s, label: Decorrelation time (s), category: More, dtype: raw, default: None, hide: part}
- {id: decorrelation_m, label: Decorrelation distance (m), category: More, dtype: raw, default: None, hide: part}
- {id: ramp_s, label: Ramp (s), category: More, dtype: real, default: '0.01', hide: part}
- id: flight_time
  label: Time of flight
  category: More
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- id: doppler_hz_as
  label: Motion given as
  category: More
  dtype: enum
  default: doppler_hz
  options: [doppler_hz, speed_kmh]
  option_labels: [Maximum Doppler (Hz), Speed (km/h)]
  hide: part
- {id: doppler_hz, label: Maximum Doppler (Hz), category: More, dtype: raw, default: None, hide: '${ ''part'' if doppler_hz_as
    == ''doppler_hz'' else ''all'' }'}
- {id: block_len, label: Samples a block, category: More, dtype: int, default: '65536', hide: part}
- id: variant
  label: Variant
  category: More
  dtype: string
  default: report
  options: [report, listing]
  option_labels: [The report's equations, The MATLAB listing]
  hide: part
- {id: hrp_channel, label: HRP channel, category: More, dtype: int, default: '5', hide: '${ ''part'' if center_freq_hz_as
    == ''hrp_channel'' else ''all'' }'}
- {id: redraw_tag, label: Redraw on tag, category: More, dtype: string, default: '', hide: part}
- id: normalize
  label: Unit energy
  category: More
  dtype: string
  default: ''
  options: ['', standard, rays, taps]
  option_labels: [The model's own, As the model has it, In each realisation's rays, In each one's taps]
  hide: part
- {id: antenna_exponent, label: Antenna tilt exponent, category: More, dtype: real, default: '1', hide: part}
- {id: ground_db, label: Ground reflection (dB), category: More, dtype: raw, default: None, hide: part}
- {id: last_path_threshold, label: Last path threshold, category: More, dtype: raw, default: None, hide: part}
- id: amplitudes_fade
  label: Rays fade in time
  category: More
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- {id: delay_spread_s, label: Rms delay spread (s), category: More, dtype: raw, default: None, hide: part}
- {id: k_factors, label: Rice K factors (linear), category: More, dtype: raw, default: None, hide: part}
- id: doppler_spectrum
  label: Doppler spectrum
  category: More
  dtype: string
  default: ''
  options: ['', jakes, flat, gaussian]
  option_labels: [The model's own, Classical (Jakes), Flat band, Gaussian bell]
  hide: part
- {id: los_doppler_hz, label: Direct ray Doppler (Hz), category: More, dtype: raw, default: None, hide: part}
- {id: los_phase_deg, label: Direct ray phase (deg), category: More, dtype: real, default: '0', hide: part}
- id: correlation
  label: Antenna correlation
  category: More
  dtype: string
  default: low
  options: [low, medium, high, medium-a, cross-medium, cross-high]
  option_labels: ['Low: none', 'Medium: 0.3 and 0.9', 'High: 0.9 and 0.9', 'Medium A: 0.3 and 0.3874', Cross-polarised medium,
    Cross-polarised high]
  hide: part
- {id: tx_correlation, label: Transmit correlation, category: More, dtype: raw, default: None, hide: part}
- {id: rx_correlation, label: Receive correlation, category: More, dtype: raw, default: None, hide: part}
- {id: steering_deg, label: Steering phase (deg), category: More, dtype: real, default: '0', hide: part}
- {id: steering_rate_hz, label: Steering rotation (Hz), category: More, dtype: real, default: '0', hide: part}
- {id: precoder, label: Precoder W, category: More, dtype: raw, default: None, hide: part}
- id: normalize_outputs
  label: Divide by root of outputs
  category: More
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- id: keep_filter_delay
  label: Keep filter delay
  category: More
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- {id: threads, label: Threads, category: More, dtype: int, default: '1', hide: part}
- id: distribution
  label: Distribution
  category: More
  dtype: string
  default: ''
  options: ['', normal, log-normal, weibull]
  option_labels: [The model's own, Normal, Log-normal, Weibull]
  hide: part
- id: random_offsets
  label: Random offsets
  category: More
  dtype: raw
  default: None
  options: [None, 'False', 'True']
  option_labels: [The model's own, 'No', 'Yes']
  hide: part
- {id: phase_rate_hz, label: Phase rotation (Hz), category: More, dtype: real, default: '0', hide: part}
- {id: seed, label: Seed, dtype: int, default: '-1', hide: part}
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
- {id: verdict, label: Settings, dtype: '${ wbanchan._grc.check(''scenario'', locals()) if ''wbanchan'' in globals() else
    ''raw'' }', default: '0', hide: all}
inputs:
- {domain: stream, dtype: complex, multiplicity: '${ num_tx }', hide: '${ pdus }'}
- {domain: message, id: cmd, optional: true}
- {domain: message, id: pdus, optional: true, hide: '${ not pdus }'}
outputs:
- {domain: stream, dtype: complex, multiplicity: '${ num_rx }', hide: '${ pdus }'}
- {domain: message, id: channel, optional: true}
- {domain: message, id: pdus, optional: true, hide: '${ not pdus }'}
asserts: ['${ sample_rate >= 1e-06 }', '${ num_tx >= 1 }', '${ num_tx <= 16 }', '${ num_rx >= 1 }', '${ num_rx <= 16 }', '${
    tx_power_dbm >= -300 }', '${ tx_power_dbm <= 300 }', '${ input_dbfs >= -300 }', '${ input_dbfs <= 300 }', '${ noise_figure_db
    >= 0 }', '${ makeup_gain_db >= -300 }', '${ makeup_gain_db <= 300 }', '${ tx_gain_dbi >= -300 }', '${ tx_gain_dbi <= 300
    }', '${ rx_gain_dbi >= -300 }', '${ rx_gain_dbi <= 300 }', '${ temperature_k > 0 }', '${ ramp_s > 0 }', '${ ramp_s <=
    10000 }', '${ block_len >= 0 }', '${ hrp_channel >= 0 }', '${ hrp_channel <= 15 }', '${ antenna_exponent >= -10 }', '${
    antenna_exponent <= 10 }', '${ threads >= 1 }', '${ threads <= 16 }', '${ seed >= -1 }', '${ publish_rate_hz >= 0 }']
templates:
  imports: from gnuradio import wbanchan
  make: |-
    wbanchan.scenario.from_grc(
        sample_rate=${sample_rate},
        name=${name},
        num_tx=${num_tx},
        num_rx=${num_rx},
    % if str(center_freq_hz_as) == 'center_freq_hz':
        center_freq_hz=${center_freq_hz},
    % endif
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
        measure_level=${measure_level},
        noise_figure_db=${noise_figure_db},
        shadowing=${shadowing},
        remove_median_loss=${remove_median_loss},
        makeup_gain_db=${makeup_gain_db},
    % if str(doppler_hz_as) == 'speed_kmh':
        speed_kmh=${speed_kmh},
    % endif
        tx_gain_dbi=${tx_gain_dbi},
        rx_gain_dbi=${rx_gain_dbi},
        temperature_k=${temperature_k},
        noise=${noise},
        loss_model=${loss_model},
        fading=${fading},
        sigma_db=${sigma_db},
        packet_tag=${packet_tag},
        decorrelation_s=${decorrelation_s},
        decorrelation_m=${decorrelation_m},
        ramp_s=${ramp_s},
        flight_time=${flight_time},
    % if str(doppler_hz_as) == 'doppler_hz':
        doppler_hz=${doppler_hz},
    % endif
        block_len=${block_len},
        variant=${variant},
    % if str(center_freq_hz_as) == 'hrp_channel':
        hrp_channel=${hrp_channel},
    % endif
        redraw_tag=${redraw_tag},
        normalize=${normalize},
        antenna_exponent=${antenna_exponent},
        ground_db=${ground_db},
        last_path_threshold=${last_path_threshold},
        amplitudes_fade=${amplitudes_fade},
        delay_spread_s=${delay_spread_s},
        k_factors=${k_factors},
        doppler_spectrum=${doppler_spectrum},
        los_doppler_hz=${los_doppler_hz},
        los_phase_deg=${los_phase_deg},
        correlation=${correlation},
        tx_correlation=${tx_correlation},
        rx_correlation=${rx_correlation},
        steering_deg=${steering_deg},
        steering_rate_hz=${steering_rate_hz},
        precoder=${precoder},
        normalize_outputs=${normalize_outputs},
        keep_filter_delay=${keep_filter_delay},
        threads=${threads},
        distribution=${distribution},
        random_offsets=${random_offsets},
        phase_rate_hz=${phase_rate_hz},
        seed=${seed},
        pdus=${pdus},
        publish_rate_hz=${publish_rate_hz},
        follow_rx_time=${follow_rx_time},
        follow_tx_time=${follow_tx_time},
        buffer_items=${buffer_items},
    )
  callbacks: ['cannot_change(''SAMPLE RATE (HZ)'', ${context[''SAMPLE_RATE''.lower()]})', 'cannot_change(''SCENARIO'', ${context[''NAME''.lower()]})',
    'cannot_change(''TRANSMIT ANTENNAS'', ${context[''NUM_TX''.lower()]})', 'cannot_change(''RECEIVE ANTENNAS'', ${context[''NUM_RX''.lower()]})',
    'set_center_freq_hz(${center_freq_hz})', 'set_loss_at_ref_db(${loss_at_ref_db})', 'set_exponent(${exponent})', 'set_ref_distance_m(${ref_distance_m})',
    'set_position(${position})', 'set_action(${action})', 'set_room(${room})', 'set_antenna_gap_m(${antenna_gap_m})', 'set_implant_depth_m(${implant_depth_m})',
    'set_base_height_m(${base_height_m})', 'set_mobile_height_m(${mobile_height_m})', 'set_roof_height_m(${roof_height_m})',
    'set_built_length_m(${built_length_m})', 'set_building_spacing_m(${building_spacing_m})', 'set_street_width_m(${street_width_m})',
    'set_side_street_width_m(${side_street_width_m})', 'set_street_angle_deg(${street_angle_deg})', 'set_corner_distance_m(${corner_distance_m})',
    'set_corner_angle_deg(${corner_angle_deg})', 'set_metropolitan(${metropolitan})', 'set_clutter(${clutter})', 'set_location_percent(${location_percent})',
    'set_building(${building})', 'set_floors(${floors})', 'set_floor_loss_db(${floor_loss_db})', 'set_soft_partitions(${soft_partitions})',
    'set_concrete_walls(${concrete_walls})', 'set_distance_m(${distance_m})', 'set_waypoints(${waypoints})', 'set_tx_power_dbm(${tx_power_dbm})',
    'set_input_dbfs(${input_dbfs})', 'set_measure_level(${measure_level})', 'set_noise_figure_db(${noise_figure_db})', 'cannot_change(''SHADOWING'',
      ${context[''SHADOWING''.lower()]})', 'set_remove_median_loss(${remove_median_loss})', 'set_makeup_gain_db(${makeup_gain_db})',
    'set_speed_kmh(${speed_kmh})', 'set_tx_gain_dbi(${tx_gain_dbi})', 'set_rx_gain_dbi(${rx_gain_dbi})', 'set_temperature_k(${temperature_k})',
    'cannot_change(''ADD NOISE'', ${context[''NOISE''.lower()]})', 'cannot_change(''LOSS LAW'', ${context[''LOSS_MODEL''.lower()]})',
    'cannot_change(''FADING'', ${context[''FADING''.lower()]})', 'set_sigma_db(${sigma_db})', 'cannot_change(''PACKET TAG'',
      ${context[''PACKET_TAG''.lower()]})', 'set_decorrelation_s(${decorrelation_s})', 'cannot_change(''DECORRELATION DISTANCE
      (M)'', ${context[''DECORRELATION_M''.lower()]})', 'set_ramp_s(${ramp_s})', 'cannot_change(''TIME OF FLIGHT'', ${context[''FLIGHT_TIME''.lower()]})',
    'set_doppler_hz(${doppler_hz})', 'set_block_len(${block_len})', 'set_variant(${variant})', 'set_hrp_channel(${hrp_channel})',
    'cannot_change(''REDRAW ON TAG'', ${context[''REDRAW_TAG''.lower()]})', 'set_normalize(${normalize})', 'set_antenna_exponent(${antenna_exponent})',
    'set_ground_db(${ground_db})', 'set_last_path_threshold(${last_path_threshold})', 'set_amplitudes_fade(${amplitudes_fade})',
    'set_delay_spread_s(${delay_spread_s})', 'set_k_factors(${k_factors})', 'set_doppler_spectrum(${doppler_spectrum})', 'set_los_doppler_hz(${los_doppler_hz})',
    'set_los_phase_deg(${los_phase_deg})', 'set_correlation(${correlation})', 'set_tx_correlation(${tx_correlation})', 'set_rx_correlation(${rx_correlation})',
    'set_steering_deg(${steering_deg})', 'set_steering_rate_hz(${steering_rate_hz})', 'set_precoder(${precoder})', 'cannot_change(''DIVIDE
      BY ROOT OF OUTPUTS'', ${context[''NORMALIZE_OUTPUTS''.lower()]})', 'cannot_change(''KEEP FILTER DELAY'', ${context[''KEEP_FILTER_DELAY''.lower()]})',
    'cannot_change(''THREADS'', ${context[''THREADS''.lower()]})', 'set_distribution(${distribution})', 'cannot_change(''RANDOM
      OFFSETS'', ${context[''RANDOM_OFFSETS''.lower()]})', 'set_phase_rate_hz(${phase_rate_hz})', 'cannot_change(''SEED'',
      ${context[''SEED''.lower()]})', 'cannot_change(''PDUS, NOT STREAMS'', ${context[''PDUS''.lower()]})', 'set_publish_rate_hz(${publish_rate_hz})',
    'cannot_change(''FOLLOW RX_TIME'', ${context[''FOLLOW_RX_TIME''.lower()]})', 'cannot_change(''FOLLOW TX_TIME'', ${context[''FOLLOW_TX_TIME''.lower()]})',
    'cannot_change(''BUFFER (SAMPLES)'', ${context[''BUFFER_ITEMS''.lower()]})']
documentation: |-
  One name builds the chain: path loss and shadowing, small-scale fading, thermal noise, then a make-up gain.

  An input at input_dbfs stands for tx_power_dbm. The make-up gain moves signal and noise together. Each setting of the fading is passed on to it.

  A complex input and output for each antenna, or `pdus` ports. `cmd` takes a PMT dict of live settings. `channel` publishes the true impulse response.

  Sample rate (Hz), sample_rate: Complex samples a second.
  Scenario, name: `wbanchan list scenarios` says what each is made of.
  Transmit antennas, num_tx: Of tapped-delay-line or UWB fading.
  Receive antennas, num_rx: Of tapped-delay-line or UWB fading.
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
  Distance (m), distance_m: A live change moves there in ramp_s. In GRC, None is one inside the law's range.
  Waypoints [[s, m], ...], waypoints: Distance over the stream's time, in straight legs.
  Transmit power (dBm), tx_power_dbm: It sets the SNR, not the signal's level.
  Input level (dBFS), input_dbfs: The input's mean power while it sends.
  Measure the level, measure_level: Take input_dbfs from the first call or recording that is not silent, leaving out the gaps between its bursts.
  Noise figure (dB), noise_figure_db: The default is assumed.
  Shadowing, shadowing: By default once, if the law has a deviation. packet redraws UWB rays too.
  Take the median loss out, remove_median_loss: Keeps the output near the input's level; the SNR stays right.
  Make-up gain (dB), makeup_gain_db: A fixed gain after the noise.
  Speed (km/h), speed_kmh: It gives the Doppler. By default 3, assumed; UWB rays then stand still.
  Transmit antenna (dBi), tx_gain_dbi: Body laws include their antennas.
  Receive antenna (dBi), rx_gain_dbi: Body laws include their antennas.
  Temperature (K), temperature_k: Of the thermal noise.
  Add noise, noise: Turn it off where a receiver adds its own.
  Loss law, loss_model: In place of the scenario's own.
  Fading, fading: In place of the scenario's own.
  Shadowing deviation (dB), sigma_db: In place of the law's own.
  Packet tag, packet_tag: The key that marks a packet's start.
  Decorrelation time (s), decorrelation_s: The correlation falls to 1/e over this. No source gives one.
  Decorrelation distance (m), decorrelation_m: The correlation falls to 1/e over this. No source gives one.
  Ramp (s), ramp_s: How long a live change takes.
  Time of flight, flight_time: Distance also gives delay, carrier phase and Doppler. It adds 16 samples.
  Maximum Doppler (Hz), doppler_hz: In place of that from the speed or the action.
  Samples a block, block_len: Between draws of UWB rays, and of block shadowing. 0 or None keeps the rays.
  Variant, variant: The 802.15.4a report's equations, or the statistics of its MATLAB listing, which 802.15.8 and 6ma prescribe.
  HRP channel, hrp_channel: The centre frequency, by its number.
  Redraw on tag, redraw_tag: A tag key such as packet_len: one realisation a packet, in place of block_len.
  Unit energy, normalize: Of UWB realisations. Any but standard also gives 4g5 unit mean power, and true stands for rays.
  Antenna tilt exponent, antenna_exponent: Added to kappa in the report variant: 1 is a constant gain.
  Ground reflection (dB), ground_db: Its level against the wave around the body. None leaves it out.
  Last path threshold, last_path_threshold: A cluster ends where its mean power falls to this share, such as 0.005.
  Rays fade in time, amplitudes_fade: With Doppler, each ray's amplitude moves through its Nakagami law too.
  Rms delay spread (s), delay_spread_s: Scales the profiles tdl-a to tdl-e.
  Rice K factors (linear), k_factors: For the first paths, in place of the profile's own.
  Doppler spectrum, doppler_spectrum: In place of the profile's own. The Gaussian's deviation is the maximum Doppler over the root of 2.
  Direct ray Doppler (Hz), los_doppler_hz: By default 0, or 0.7 of the maximum in tdl-d and tdl-e.
  Direct ray phase (deg), los_phase_deg: At sample 0.
  Antenna correlation, correlation: Kronecker model; low is uncorrelated.
  Transmit correlation, tx_correlation: E[h(a) h(b)*] for antennas a and b.
  Receive correlation, rx_correlation: E[h(a) h(b)*] for antennas a and b.
  Steering phase (deg), steering_deg: y = H D W x, where D turns transmit antenna k by k times this.
  Steering rotation (Hz), steering_rate_hz: Turns of the steering phase a second.
  Precoder W, precoder: Applied to the inputs before steering.
  Divide by root of outputs, normalize_outputs: As the 802.15.8 listings and MATLAB do.
  Keep filter delay, keep_filter_delay: Delay a flat profile by 16 samples, so it can change to any other.
  Threads, threads: Cores to share a long call between. The output is the same.
  Distribution, distribution: In place of the best fit.
  Random offsets, random_offsets: Once for the seed: the Rician K's deviation and delay spread, by default; or hbc's 5 dB and 10 degrees.
  Phase rotation (Hz), phase_rate_hz: The sources give power only, so the gain is real unless this turns it.
  Seed, seed: The same seed repeats the run. None or -1 draws a fresh one and logs it.
  PDUs, not streams, pdus: Bursts come and go on the pdus ports, timed by tx_time or sample_index.
  True channel rate (Hz), publish_rate_hz: Messages on the channel port, per second of stream.
  Follow rx_time, follow_rx_time: Advance the clock over the gap that a later rx_time tag shows.
  Follow tx_time, follow_tx_time: Advance the clock between bursts, as their tx_time shows.
  Buffer (samples), buffer_items: Half of each buffer. By default 1 ms, within GNU Radio's own 4096 and 65536. Larger is faster, and slower to show a change behind a throttle.
file_format: 1
