# A* with the heuristic hmax. `below_optimum` counts the expansions before the last f-layer.
format: 1
kind: planner
name: hmax
like: fast-downward
command: "{program} --plan-file plan {domain} {problem} --search astar(hmax())"
optimal: true
patterns:
  below_optimum: 'Expanded until last jump: (\d+) state'
