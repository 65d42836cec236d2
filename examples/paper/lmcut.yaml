# A* with the heuristic lmcut. `below_optimum` counts the expansions before the last f-layer.
format: 1
kind: planner
name: lmcut
like: fast-downward
command: "{program} --plan-file plan {domain} {problem} --search astar(lmcut())"
optimal: true
patterns:
  below_optimum: 'Expanded until last jump: (\d+) state'
