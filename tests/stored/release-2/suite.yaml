format: 1
kind: suite
name: fleets
vessels: 1..2
sos: [0, 1]
seeds: 1
