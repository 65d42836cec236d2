"""One planner on one task: the tasks, the choice of planner, judging, and the run's folder."""
