"""What encodings, planners and validators share: plans, and the PDDL that a tool can read.

- `plan` defines a plan, and `gantt` draws one with the help of `svg`.
- `reader` reads the plans in a file or a log. It runs the `scanner`, which also follows a running
  planner's output. `lines`, `layouts`, `phrases`, `claims` and `builder` are the scanner's parts.
- `texts` holds a domain and a problem, and `features` finds the parts of PDDL that they use.
- `dialect` describes what a planner can read.
- `unified` writes unified-planning's problems and plans as PDDL.
"""
