# The IEA 15 MW on the VolturnUS-S semi-submersible: production, a storm, and a broken line.
#   aerolast run cases/floating.yaml
# `load_cases: iec` gives the set of IEC 61400-3-2. docs/floating.md has the keys.
turbine: iea15-semi
sea:
  # The normal states of DTU's load set for the IEA 22 MW (IEAWindSystems/IEA-22-280-RWT).
  states:
    - {wind_speed: 4, height: 1.10, period: 8.52}
    - {wind_speed: 12, height: 1.84, period: 7.44}
    - {wind_speed: 24, height: 4.52, period: 9.45}
  # The rest is made up for this example.
  extreme_50: {height: 10.7, period: 14.2, current: 0.8}
  current: 0.3
load_cases:
  - {dlc: "1.1", wind_speeds: "4:24:4", yaw_errors: [0], seeds: [1], analysis: both, statistic: mean}
  - {dlc: "6.1", yaw_errors: [0], seeds: [1], sea: {misalignments: [0]}}
  - {dlc: "9.1", wind_speeds: [rated], seeds: [1], broken_line: {line: 2, time: 100}}
