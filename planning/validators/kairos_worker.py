"""Run as a script: Kairos's validator, from the folder PACKAGES, on DOMAIN PROBLEM PLAN EPSILON.

The answer is JSON. Its own command prints only six digits of the metric, and a crash in this process
would not take the caller along.
"""

import json
import sys
from typing import Any


def check(domain_path: str, problem_path: str, plan_path: str, epsilon: str) -> dict[str, Any]:
    import kairos

    try:
        problem = kairos.load_problem(problem_path, kairos.load_domain(domain_path))
    except kairos.PddlError as error:
        return {"valid": None, "rejects_pddl": True, "message": str(error)}
    options = kairos.ValidateOptions()
    options.epsilon = options.duration_tolerance = float(epsilon)
    try:
        with open(plan_path, encoding="utf-8") as file:
            plan = kairos.parse_plan(file.read())
    except kairos.PddlError as error:
        return {"valid": False, "message": str(error)}
    report = kairos.validate(problem, plan, options)
    faults = [each for each in report.diagnostics if each.severity == kairos.Severity.ERROR]
    # With a valid plan, the one warning that matters is that steps are closer than epsilon.
    shown = faults or [each for each in report.diagnostics if "epsilon" in each.message + each.code]
    undecided = report.status.name not in ("VALID", "INVALID")
    return {
        "valid": None if undecided else report.valid,
        "metric": report.metric if report.valid else None,
        "message": shown[0].message if shown else None,
        "step": None if report.valid else report.failed_step,
    }


if __name__ == "__main__":
    sys.path.append(sys.argv[1])
    print(json.dumps(check(*sys.argv[2:])))
