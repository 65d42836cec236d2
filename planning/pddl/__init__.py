"""What encodings, planners and validators share: plans, and the PDDL features that a tool can read."""
