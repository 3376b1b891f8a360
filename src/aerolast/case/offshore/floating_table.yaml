# What IEC 61400-3-2 changes in the rows of iec_table.yaml, and the rows that it adds.
# docs/floating.md gives the sources.
# A platform's extremes come from its slow motions, so an hour of sea replaces the embedded wave.
defaults: {transient: 300}

rows:
  - {dlc: "1.6", duration: 3600, sea: &long {extreme_wave: false}}
  - {dlc: "6.1", duration: 3600, sea: *long}
  - {dlc: "6.2", duration: 3600, sea: *long}
  - {dlc: "6.3", duration: 3600, sea: *long}
  - {dlc: "7.1", duration: 3600, sea: *long}
  - {dlc: "8.2", duration: 3600, sea: *long}

  - dlc: "2.6"
    title: production in a severe sea, as the limit on the sea fails
    duration: 3600
    safety_factor: 1.1
    sea: {state: severe, misalignments: [-30, 30], levels: normal}
  - dlc: "4.3"
    title: normal stop at the limit on the sea
    duration: 300
    statistic: upper_half
    event_times: [10]
    events: [normal_stop, overspeed_trip]
    sea: {state: severe, misalignments: [-30, 0, 30]}

  # The damaged states get a long transient, to drift to their new place.
  - &breaking
    dlc: "9.1"
    title: production, as a line breaks
    wind_speeds: [rated-2, rated, rated+2, cut_out]
    safety_factor: 1.1
    broken_line: {time: 10}
  - <<: *breaking
    dlc: "9.2"
    title: production, with a broken line
    transient: 1200
    broken_line: {time: start}
  - &storm
    dlc: "10.1"
    title: idling in the 50-year storm, as a line breaks
    state: idling
    wind_model: ewm_turbulent
    wind_speeds: [storm_50]
    safety_factor: 1.1
    broken_line: {time: 10}
    sea: {state: extreme_50, misalignments: [-30, 0, 30], currents: extreme, levels: extreme}
  - <<: *storm
    dlc: "10.2"
    title: idling in the 50-year storm, with a broken line
    duration: 3600
    transient: 1200
    broken_line: {time: start}
