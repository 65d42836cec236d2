format: 1
kind: planner
name: own
like: kairos
command: "{program} {domain} {problem}"
