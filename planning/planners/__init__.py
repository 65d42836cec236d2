"""Running any planner on any PDDL under limits. Nothing here knows of ships."""
