# Eight random scenarios: four sizes of fleet, with two seeds each.
format: 1
kind: suite
name: fleets
vessels: 2..8 step 2
seeds: 1..2
