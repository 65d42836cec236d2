"""Many runs: benchmark sets, stored experiments, executors, scores and reports."""
