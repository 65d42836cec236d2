format: 1
kind: suite
name: small-fleets
description: One to three vessels, without and with opportunities.
seeds: [1, 2]
ports: 5
rungs:
  - vessels: 1..2
    sos: 0
    equipment: 0
  - vessels: 3
    weeks: {from: 4, to: 6, step: 2}
    tightness: [0.25, 0.5]
    seeds: 7
