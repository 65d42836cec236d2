"""Where runs happen. Each executor is a generator that yields the jobs as they end."""

EXECUTORS = ("local", "slurm")
RESUME_ADVICE = "Run the same command again to go on."
