"""The fleet repositioning problem: scenario, itinerary, evaluator and exact solver. Nothing here knows PDDL."""
