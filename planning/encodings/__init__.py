"""The PDDL models of a repositioning scenario."""
