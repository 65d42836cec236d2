"""PDDL validators behind one interface. They know nothing of ships."""
