# Power production in normal turbulence: 36 runs of ten minutes.
#   aerolast run cases/dlc11.yaml
# docs/case-file.md lists every key. A gust at 25 m/s makes this rotor vibrate in one run, which is
# flagged: docs/unstable-runs.md says why, and what cures it.
turbine: iea15
controller:
  # Without it, a gust at 25 m/s sets this rotor vibrating: see docs/unstable-runs.md.
  drivetrain_damping: true
load_cases:
  - dlc: "1.1"
    wind_speeds: [13, 19, 25]  # m/s
    yaw_errors: [-8, 0, 8]     # deg
    seeds: [1, 2, 3, 5]
    duration: 600              # s kept, after a discarded transient
    safety_factor: 1.35
