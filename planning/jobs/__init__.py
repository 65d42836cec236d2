"""The main job, a module to a step: generate, plan, validate, solve."""
