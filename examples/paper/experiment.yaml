# The experiment of docs/paper.md.
format: 1
kind: experiment
name: Two admissible heuristics
inputs: fleets.yaml
planners: [hmax.yaml, lmcut.yaml]
encodings: classical
track: optimal
time_limit: 3
versus: [hmax, lmcut]
columns: below_optimum
