# What each key of a case file means, section by section. Editors show these texts through the JSON
# Schema, and the manual's page "Every key" adds each key's type, range and fixed default.
# Values are SI unless the text says otherwise. Keys that are joined by commas share a text.

case file:
  turbine: iea15, iea22, iea15-semi, iea22-semi, or a turbine's file, relative to this one.
  load_cases: iec for the whole standard, or a list of load cases.
  edition: Of IEC 61400-1. Edition 3 has no DLC 2.5, class A+ or mean_time_between_failures.
  accept_unsupported: Go on although the turbine's files ask for what is not modelled.
  transient: Seconds that are simulated and discarded before each run.
  wind: The wind class and the inflow of all load cases.
  site: A CSV file of turbulence, shear and air density by wind speed.
  sea: Waves, current and tide, or `turbine` for those of its files. Without it a monopile is dry.
  soil: The soil round a monopile, or `turbine` for that of its files. Without it the pile is clamped.
  controller: Settings of the built-in controller, or a DISCON library.
  supervisor: The safety system, which carries out starts, stops and trips.
  environment: Air and gravity, in place of the turbine's own values.
  aerodynamics: Which aerodynamic models are on, in place of the turbine's own choices.
  mesh: How finely blades and tower are modelled.
  stepping: The time step and the output step.
  output: What each run keeps.
  postprocessing: Settings of extremes, fatigue and margins. Changing them reruns nothing.
  sizing: The thicknesses that `aerolast size` may change.
  changes: Changes to the turbine, on which any variants build.
  variants: Named sets of further changes. Each is run and compared with the baseline.

load_cases:
  dlc: A row of the standard's table, such as 1.1 or 2.2p, which gives the defaults. 2.2 is all its rows.
  name: Begins the names of the runs. An entry with a name is added, and does not change its DLC's row.
  title: A description, for the list of runs.
  skip: Leave this row out of the full set.
  wind_model: The standard's wind condition; by default ntm.
  wind: Wind settings for this load case alone.
  sea: Sea conditions for this load case alone.
  wind_files: Your own winds in place of generated ones, as files, folders or patterns.
  decks: OpenFAST decks, each of which is run as it is written.
  wind_speeds: >-
    At the hub; by default cut_in:cut_out:2. The names cut_in, rated, cut_out, reference, storm_1 and
    storm_50 stand for speeds, as in rated-2 or 0.7*reference. `rated` is where the steady power curve
    reaches rated power, to 0.1 m/s.
  yaw_errors: Deg, positive with the nacelle turned anticlockwise from the wind; by default 0.
  seeds: By default 1:6. A bare 6 is refused as ambiguous; write [6] or 1:6.
  gust_signs: 1, -1 or by default both, for edc, ecd and ews.
  shear_planes: For ews; by default both.
  state: By default production. The others have no controller and no generator torque.
  azimuths: Of blade 1 at the start of the transient, in deg; by default 0.
  rotor_speed_rpm: At the start of the transient; by default the steady state's, or 0 if idling or locked.
  pitch_deg: One angle or one for each blade; by default the steady state's, or feathered if idling or locked.
  events: Starts, stops and faults. They replace the row's events and event_times.
  broken_line: A mooring line that breaks.
  event_times: One run for each, in which that many seconds are added to the time of every event.
  duration: Seconds that are kept; by default 600.
  transient: Seconds that are discarded first; by default the case file's.
  analysis: Whether the runs count for ultimate loads (the default), fatigue or both.
  statistic: What a group of seeds takes of its extremes; by default mean in turbulence, else extreme.
  safety_factor: The partial safety factor for loads; by default 1.35.
  mean_time_between_failures: >-
    Years. It sets the safety factor: 1.35 up to 10, 1.1 over 50, and 1.71 - 0.155 ln(years) between.
  events_per_year, hours_per_year: >-
    How much the runs count for fatigue. One number is spread over the wind speeds by the class's
    Rayleigh distribution; {cut_in: 1000, 12: 50} gives each count to the speeds nearest to it.

load_cases.wind_files:
  file: A wind file.
  speed, seed: The label of its run, in place of what its name or its mean wind gives.

load_cases.events:
  type: What happens.
  time: Seconds after the transient.
  above_rpm, below_rpm: The event comes when the rotor passes this speed.
  above_wind_speed: The event comes when the wind along the shaft, averaged over the blades, passes this.
  delay: Seconds from passing that limit to the event.
  rate_deg_per_s: Of pitch or yaw; by default the supervisor's, or the greatest in a pitch runaway.
  target_deg: Where a runaway ends; by default at the least pitch, or 45 deg further from the wind.
  blades: The blades, from 1, that run away or stick. By default blade 1 sticks.
  duration: Of a voltage dip, in s.
  torque_share: What a voltage dip leaves of the torque.
  recovery: Seconds in which the torque climbs back after a dip.

load_cases.broken_line:
  line: Its number, from 1; by default `each`, for a run with each line.
  time: Seconds after the transient. A negative time lies within it, and `start` is where it begins.

wind:
  wind_class: I, II, III or S; by default the turbine's, or I. S needs reference_speed.
  turbulence_class: A+, A, B or C; by default the turbine's, or A.
  reference_speed: Vref, in place of the class's.
  average_speed: The annual mean at the hub; by default 0.2 Vref.
  reference_intensity: Iref, in place of the class's. It sizes each wind model by the standard's formula.
  turbulence_intensity: A fraction that holds at every speed, in the extreme models too. It also sizes gusts.
  shear: The power law's exponent; by default 0.2, and 0.11 in storms. A given value holds in storms too.
  veer: Deg/m, anticlockwise with height; by default 0.
  upflow: Deg; by default 8, and 0 with a sea.
  spectrum: Of the turbulence; by default kaimal.
  rescale: Scale the box so that the hub has the standard's full variance; on by default.
  transverse_coherence: False leaves Kaimal's v and w independent from point to point, as TurbSim does.
  grid: The turbulence box. By default it covers the rotor at any yaw error.
  gust_start: Seconds after the transient; by default 10, and 90 in DLC 3.2 and 3.3.

wind.grid:
  lateral_points, vertical_points: By default at least 19, and enough for the standard's cell size.
  width, height: By default 1.1 rotor diameters.
  time_step: By default 0.1 s.

sea: &waves
  waves: By default irregular.
  height, period: Significant height and peak period of one sea state; by default the turbine's.
  spectrum: jonswap (the default), pierson_moskowitz, or a CSV file of frequency (Hz) and density.
  peak_shape: JONSWAP's; by default from 5 to 1, by the sea's steepness.
  elevations: A CSV file of time and elevation, in place of a spectrum.
  spreading: Spread the waves over directions; off by default.
  random_amplitudes: Draw Rayleigh's amplitudes as well as random phases.
  stretching: How the waves' kinematics reach the moving surface; by default wheeler.
  second_order: Add sum and difference waves; off by default.
  direction: That the waves travel in, in deg anticlockwise from the wind's; by default 0.
  current: The tidal current at the surface, which falls with the 1/7 power; by default 0.
  current_direction: Deg; by default the waves'.
  depth: It must agree with the turbine's mudline.
  density: Of the water; by default the turbine's, or 1025.
  states: The mean sea state by wind speed, listed or in a CSV file. It is interpolated.
  scatter: >-
    A CSV file of height, period and probability, with any wind_speed and misalignment; or a grid with
    heights down and periods across.
  misalignments: Angles from wind to waves in deg, each with its probability, for fatigue.
  severe: The sea of DLC 1.6, as one state or by wind speed; by default the 50-year sea.
  extreme_50: The 50-year sea.
  extreme_1: The one-year sea; by default the 50-year one.
  levels: The range of the water level; by default mean sea level.
  pile: How the water loads the pile; by default as the turbine's files say.

load_cases.sea:
  <<: *waves
  state: Which of the site's seas. `normal` is the mean at the wind speed; `joint` runs each state in its bin.
  misalignments: Angles from wind to waves, in deg. Each gives a run.
  currents: Which of the site's currents. Unless it is none, the wind adds its own.
  levels: Which of the site's water levels.
  extreme_wave: Blend the sea's largest wave into the run.

load_cases.sea.extreme_wave:
  height: By default the site's, or 1.86 Hs.
  period: By default the site's, or the shortest from 11.1 to 14.3 sqrt(Hs / g) at which it does not break.
  time: Of its crest; by default the middle of the run.
  linear: A constrained linear wave, in place of a stream-function wave.

sea.spreading:
  exponent: The energy falls off as cos(pi angle / width) to twice this power.
  width_deg: The whole range of directions.
  directions: How many.

sea.states:
  wind_speed: At the hub.
  height, period: Significant height and peak period.

sea.extreme_1:
  height, period: Significant height and peak period.
  wave_height, wave_period: Of its largest wave.
  current: At the surface.

sea.levels:
  normal, extreme: The lowest and the highest water, from mean sea level.

sea.pile:
  drag, added_mass: Morison's coefficients; 1 if the turbine has none.
  flooded: Whether there is water inside; true if the turbine does not say.
  diffraction: MacCamy and Fuchs's correction; true if the turbine does not say.
  growth: Marine growth.

sea.pile.growth:
  thickness, density: Of the layer.
  top, bottom: Its ends, from mean sea level.

soil:
  layers: From the mudline down.
  penetration: Of the pile's toe, under the mudline; by default the turbine's.
  cyclic: False takes API's static curves.
  damping_ratio: >-
    The soil's own, at the first tower frequency; by default 0. The mode gets it in proportion to the
    soil's share of the strain energy.
  spring: A 6x6 stiffness matrix at the mudline, in place of the layers.

soil.layers:
  type: API's p-y curves for sand or soft clay, a linear spring, or your own curve.
  bottom: Its depth under the mudline.
  unit_weight: Submerged, in N/m^3, of sand and clay.
  friction_angle_deg: Of sand.
  modulus: Sand's initial modulus of subgrade reaction; by default API's for its angle.
  strength: Clay's undrained shear strength, or a pair for the layer's top and bottom.
  strain: Of clay at half its strength; by default 0.01.
  wedge_factor: API's J, of clay; by default 0.5.
  stiffness: Of an elastic layer, per metre of pile; or a pair for its top and bottom.
  deflection, resistance: The points of your own curve, in m and N/m.

controller:
  rated_power: Electrical. It is required if the turbine's files give none, even with a library.
  rated_rotor_speed_rpm: It is required if the turbine's files give none, even with a library.
  min_rotor_speed_rpm: The least speed in production.
  cut_in, cut_out: The range of wind speeds in production.
  optimal_tip_speed_ratio: Below rated; by default that of most power.
  optimal_torque_gain: k of torque = k speed^2, in N m / (rad/s)^2; by default it holds that ratio.
  constant_power: Above rated; false holds the torque.
  min_pitch_deg, max_pitch_deg: The limits of pitch.
  max_pitch_rate_deg_per_s: 4 if the turbine's files give none.
  peak_shaving: The share of the unshaved peak thrust that is allowed; 1 is off.
  min_pitch_schedule: The least pitch by wind speed, in place of peak shaving.
  wind_filter_time: The lag of the wind speed that the schedules read; by default 10 s.
  max_torque: Of the slow shaft, like all torques here; by default 1.1 of rated.
  max_torque_rate: By default 0.25 of rated torque a second.
  torque_loop_frequency_rad_per_s, torque_loop_damping: The poles to which the torque loop is tuned.
  torque_kp, torque_ki: The torque loop's gains instead, in N m / (rad/s) and N m / rad.
  torque_loop_unfiltered: >-
    The torque loop reads the speed through a lag of only 0.1 s. HAWC2 models have it on, as the DTU
    controller's gains are made for that.
  pitch_loop_frequency_rad_per_s, pitch_loop_damping: The poles to which the pitch loop is tuned.
  pitch_kp, pitch_ki: The pitch loop's gains instead, positive, in rad / (rad/s) and rad / rad.
  speed_filter_frequency_rad_per_s: By default 5 times rated speed, at most 0.6 of the first edgewise frequency.
  speed_filter_damping: By default 0.7; 0 makes the filter first-order.
  pitch_actuator_frequency_rad_per_s, pitch_actuator_damping: Of the second-order actuator; by default 1 Hz and 0.7.
  generator_time_constant: The lag of the torque; by default 0.02 s.
  tower_damping: Both fore_aft_damping and side_side_damping, as true or as their damping ratio.
  fore_aft_damping: Collective pitch against the nacelle's velocity. True adds up to 0.12 of critical damping.
  side_side_damping: Generator torque against the nacelle's sideways velocity. True adds 0.03.
  drivetrain_damping: Generator torque against the drivetrain's vibration. True adds 0.03.
  notch_filters: On the filtered speed. True has them at drivetrain and blade_passing.
  speed_exclusion: >-
    Speeds at which the rotor does not stay. True takes 10 % on each side of that at which the blades'
    passing, or else the rotor, meets the tower's frequency.
  storm_ramp_down: True lets speed and power fall as one over the wind, from 0.8 of cut-out.
  wind_estimator: The schedules read the wind that explains the rotor's torque.
  hub_anemometer: The measured wind is the hub's, not the rotor's mean.
  floating_feedback: False leaves out the damping of a floating platform's pitch.
  from_deck: Take the library and its settings from the turbine's OpenFAST deck.
  library: A .so, .dll or .dylib file with the DISCON interface. It is code, and runs with your rights.
  parameters: The library's input file, such as DISCON.IN.
  procedure: The name of the library's function.
  interval: Seconds between its calls; by default every time step.
  commands_yaw, commands_brake: Follow this demand of the library.
  commands_each_blade: Ask the library for individual pitch (record 28).

controller.fore_aft_damping:
  ratio: The damping ratio to add. Fore-aft, it holds in partial load, and above that it sets the gain.
  gain, frequency_rad_per_s: Of the band-pass filter, in place of tuned ones; one value, or one for each wind speed.
  wind_speed: At which those lists hold.
  width: The band-pass filter's damping ratio.

controller.notch_filters:
  at: The mode or harmonic at whose frequency the notch lies.
  frequency_rad_per_s, per_revolution: Its frequency instead.
  width: Of the notch.
  depth: The share of the signal that is left at its frequency.

controller.speed_exclusion:
  rotor_speed_rpm: The zone's lower and upper edge.
  wind_speed: At which the rotor crosses it downward, and upward.
  crossing_time: Seconds that a crossing takes.

controller.storm_ramp_down:
  wind_speed, rotor_speed_rpm: The points of the schedule. Raise cut_out to run in more wind.

controller.min_pitch_schedule:
  wind_speed, pitch_deg: The points of the schedule.

controller.pitch_kp:
  pitch_deg, gain: The points of the schedule.

supervisor:
  overspeed_trip: The share of rated speed at which an armed trip stops the turbine.
  start_pitch_rate_deg_per_s: By default 2, or the controller's greatest rate if that is less.
  normal_pitch_rate_deg_per_s: Of a normal stop; by default 75 % of the controller's greatest rate.
  emergency_pitch_rate_deg_per_s: Of an emergency stop; by default the controller's greatest rate.
  yaw_rate_deg_per_s: Of a yaw runaway.
  brake_torque: On the rotor's side of the gearbox. Without it there is no brake.
  brake_ramp: Seconds in which the brake reaches that torque.

environment:
  air_density: kg/m^3.
  gravity: m/s^2.
  kinematic_viscosity: m^2/s, for the Reynolds number.
  speed_of_sound: m/s.

aerodynamics:
  induction: The rotor slows the wind, by momentum theory.
  tangential_induction: The wake swirls.
  drag_in_axial_induction, drag_in_tangential_induction: The airfoil's drag enters that momentum balance.
  tip_loss, hub_loss: Prandtl's correction.
  dynamic_inflow: The induced velocities lag, by Øye's model.
  inflow_time_constant: Of that lag, in s; by default from the wind and the induction.
  skew_momentum: Glauert's momentum balance for skewed flow.
  skew_redistribution: Pitt and Peters's factor, 15 pi / 32; 0 is off.
  three_quarter_chord: Take the angle of attack at three quarters of the chord.
  coning_pitch_rate: A coned or bent blade meets a curved flow.
  radial_flow: A coned or bent blade meets a part of the flow along the radius.
  dynamic_stall: Unsteady airfoil aerodynamics. Without it the air does not damp torsion.
  stall_model: "`auto` is iag for a parked or idling rotor, and else four_state."
  dynamic_stall_range: Where it acts, as fractions of the radius.
  pitching_moment: The airfoil's moment twists the blade.
  tower_potential_flow: The flow round the tower; `bak` adds Bak's correction.
  tower_shadow: The model of the tower's wake.
  tower_drag, nacelle_drag: The wind loads that part.
  momentum_frame: The balance is in the rotor plane, or across the bent blade as with AeroDyn's BEM_Mod 1.
  high_thrust: The thrust curve of a turbulent wake.
  sector_average: A node meets the mean wind of an arc about it.
  sector_range_deg: That arc, ahead of the blade.
  sector_points: At how many points the arc is sampled.

mesh:
  blade_segments: Each has an aerodynamic node and a load station.
  tower_segments: Each has a load station.
  blade_modes, tower_modes: How many shapes the beam can take; `all` is the unreduced beam.

stepping:
  time_step: By default the lesser of 0.025 s and 2 deg of azimuth. It is shortened to divide the output step.
  output_step: Seconds between stored samples.
  spectral_radius: The integrator's, at infinite frequency; 1 damps nothing.
  precision: Of the numbers along the beams. Double takes about twice as long.

output:
  histories: >-
    Which time series a run keeps: all; key, which is all but the loads along blade and tower; or none.
    By default all, but the full set keeps the most that fit into 2 GB.
  blade_frame: The axes of the blade's envelopes. `root` implies spanwise.
  spanwise: Also keep deflection, rotation, angle of attack and root-frame loads along the blades.
  cures: Search for the damping that cures each group of unstable runs.
  packed_loads: A run without all histories keeps rounded loads along blade and tower, for margins of safety.

postprocessing:
  average_speed: The site's annual mean wind at the hub; by default the wind class's.
  weibull_shape: Of the site's winds; 2 is Rayleigh's distribution.
  characteristic: "`standard` adds statistics over seeds, and extrapolation."
  return_period: Of the extrapolated loads, in years.
  extrapolation_factor: The safety factor of the extrapolated loads, in place of the runs' own.
  confidence: Of their interval.
  material_factor, consequence_factor: On the deflection, for the tower clearance.
  exponents: Wöhler exponents, from 1 up.
  lifetime: Years of 8760 hours.
  equivalent_cycles: To which the lifetime's fatigue loads are referred.
  availability: The share of the time from cut-in to cut-out in which the turbine runs; 0.9 with DLC 7.2.
  ultimate_loads: "For the mean-stress correction, as in {blade_root.Mx: 2.0e+8}."
  ultimate_ratio: The same for every other load, as a multiple of its largest magnitude.
  strength: Settings of the margins of safety.

postprocessing.strength:
  fibre_factor: The material factor along the fibres, and of isotropic materials.
  matrix_factor: The material factor across the fibres, and in shear.
  buckling_factor: Of the blade's panels.
  fatigue_factor: On a ply's stress ranges. Its means take fibre_factor.
  yield_factor, shell_factor, weld_factor: Of steel cans in yield, buckling and fatigue, in that order.
  detail_class: Of the welds, in MPa. Without it they are not checked.
  flange_spacing: The length over which a can may buckle.
  fabrication_class: Of EN 1993-1-6, for shell buckling.

sizing:
  layers: The blade's layers that are sized.
  tower, monopile: Size its cans, each to one thickness.
  margins: >-
    Which must be met. `sized` is those of the sized layers and cans, of the panels and bays that one of
    them half covers, and the tower clearance.
  ignore: Criteria that need not be met, or `frequency`.
  frequency_margin: >-
    Of a sized beam's two lowest modes, at rest, from 1P and the blade-passing frequency at every
    operating speed. A mode stays in its gap, or moves to the nearest.
  tolerance: On the change of loads and mass from round to round.
  rounds: The most that are made.

sizing.layers:
  name: A layer, or several that share one thickness.
  span: Where the thickness is chosen; by default at 11 places. It is linear between them, and unchanged beyond.
  min: One thickness, or one for each span; by default one ply.
  max: One thickness, or one for each span.
  ply: The step in thickness; by default the material's ply_t. 0 is continuous.
  taper: The largest change of thickness in a metre.

sizing.tower:
  min, max: The limits of the wall's thickness.
  step: In which it comes; 0 is continuous.
  largest_jump: From one can to the next.
  heights: Size only the cans whose middles lie between these two.

changes: &changes
  blade_properties: The file's stored beam properties, or those computed from its layup.
  layers: Changes to the named layers. They imply `layup`.
  blade_sections, tower_sections: A table of 6x6 matrices, in place of the beam's own.
  scale_blade_mass, scale_tower_mass: Scale the mass, with its moments of inertia. Point masses stay.
  scale_blade_stiffness, scale_tower_stiffness: Scale the stiffness, once or by a list of entries.
  bend_twist_coupling: Couple flapwise bending to torsion. A positive one twists to feather under thrust.
  sweep: Add sweep, positive to the trailing edge.
  prebend: Add prebend, positive upwind.
  retwist_wind_speed: Twist the blade so that in this wind its deflected twist is the baseline's.
  blade_damping: Structural damping ratios of the clamped blade's first modes.
  tower_structural_damping: The structural damping ratio of the tower's first modes.
  dampers: Tuned mass dampers.
  teeter: A teeter hinge, for two blades.
  yaw_bearing: Free or elastic yaw.
  induction_generator: A fixed-speed, stall-regulated drive.
  tip_brakes: Drag plates that open in a stop.
  platform: A floating platform's moorings and hydrodynamics.
  imbalance: Differences between the blades.
  flaps: Trailing-edge flaps that reduce the rotor's tilt and yaw moments.
  individual_pitch: Cyclic pitch that reduces the rotor's tilt and yaw moments.
  tuning: Tune the built-in controller afresh, or keep all the baseline's values.

variants:
  <<: *changes
  controller: Settings of the built-in controller, except cut_in and cut_out.

changes.layers:
  scale_thickness: Multiply the layer's thickness.
  turn_fibres_deg: Turn its fibres, positive towards the leading edge.

changes.layers.turn_fibres_deg:
  angle_deg: One angle, or one for each span.
  span: &span Fractions of the beam's length, from 0 to 1. A repeated one makes a step.

changes.blade_sections:
  file: A CSV file with a row for each span.
  frame: >-
    With aerolast, x is to the trailing edge and y to the pressure side, so K44 is flapwise. With beamdyn, x
    is to the suction side and y to the trailing edge, as in windIO.

changes.scale_blade_mass: &scaling
  factor: One factor, or one for each span.
  span: *span

changes.scale_blade_stiffness:
  <<: *scaling
  only: The one stiffness that is scaled. Flapwise is about the chord. The elastic and shear centres stay.

changes.bend_twist_coupling:
  coefficient: The coupling term over sqrt(EI GJ); one value, or one for each span.
  span: *span

changes.sweep:
  offset: Of the tip, in m; or one for each span, through which a smooth curve is laid.
  span: Fractions of the blade's length.
  start: The span from which a tip's offset grows; by default 0.
  exponent: The power with which it grows; by default 2.

changes.blade_damping:
  ratio: Of flapwise, edgewise and torsional motion alike.
  flap, edge, torsion: Of that motion alone.

changes.tower_structural_damping:
  ratio: A share of critical damping.

changes.dampers:
  direction: Edge or flap puts one in each blade; fore_aft or side_side, one in the tower.
  mass: That moves.
  span: Where it is; by default at 0.75 of a blade, or in the nacelle.
  frequency, damping_ratio: In Hz, and of critical; by default Den Hartog's for the first mode.
  stroke: The travel to its end stops.

changes.teeter:
  undersling: From the hinge, upwind to where the blades' axes meet.
  delta3_deg: The hinge's skew, which couples teeter to pitch.
  stiffness, damping: In N m/rad and N m s/rad.
  stop_deg, stop_stiffness: Where the stops begin, and their stiffness in N m/rad.

changes.yaw_bearing:
  stiffness: N m/rad; 0 is free yaw.
  damping: N m s/rad.

changes.induction_generator:
  synchronous_speed_rpm, rated_torque: Of the fast shaft.
  rated_slip: A fraction.
  pull_out_ratio: The greatest torque over the rated one.
  pitch_deg: The blades' fixed pitch.

changes.tip_brakes:
  drag_area, stowed_drag_area: Of one blade's brake, times its drag coefficient.
  deployment_time: Seconds in which it opens.

changes.platform:
  wamit: WAMIT's .1 file, with .3 and .hst beside it.
  length_scale: WAMIT's unit of length.
  capytaine: Compute the members' potential flow with Capytaine, an optional extra.
  panel_size: Metres, for Capytaine; by default that of about 2,000 panels.
  drift: Which second-order wave loads act.
  mooring: Lumped-mass lines, or catenaries without inertia and drag.
  flow_on_lines: Whether waves and current act on lumped-mass lines.

changes.imbalance:
  mass_factor: On each blade's mass.
  pitch_offset_deg: Added to each blade's pitch, unseen by the controller.

changes.individual_pitch: &alleviation
  gain: The rate at which the moments decay, as a share of rated rotor speed; by default 0.4, and 0 is off.
  active_above: The share of rated torque above which it fades in, over a further 0.1; by default 0.8.
  max_amplitude_deg: Of the cyclic pitch; by default what takes 70 % of the pitch rate's limit, up to 5.

changes.flaps:
  <<: *alleviation
  span: The inner and outer end; by default [0.7, 0.95].
  chord_share: Up to 0.5; by default 0.2.
  effectiveness: The share of thin-airfoil theory's lift and moment that viscosity leaves; by default 0.8.
  max_angle_deg, max_rate_deg_per_s: The flap's limits; by default 10 and 60.
  actuator_frequency_rad_per_s, actuator_damping: Of its second-order actuator; by default 30 and 0.8.
