"""Run as a script: `kairos_worker.py PACKAGES DOMAIN PROBLEM PLAN EPSILON` prints Kairos's verdict as JSON.

PACKAGES is the folder that holds the package `kairos`. Kairos's own command prints only six digits of the metric,
and a crash in this process does not take the caller along.
"""

import json
import sys


def check(domain_path: str, problem_path: str, plan_path: str, epsilon: str) -> dict[str, object]:
    import kairos

    try:
        problem = kairos.load_problem(problem_path, kairos.load_domain(domain_path))
    except kairos.PddlError as error:
        return {
            "status": "UNREADABLE_PDDL",
            "diagnostics": [{"code": "", "message": str(error), "line": 0}],
        }
    try:
        with open(plan_path, encoding="utf-8") as file:
            plan = kairos.parse_plan(file.read())
    except kairos.PddlError as error:
        return {
            "status": "UNREADABLE_PLAN",
            "diagnostics": [{"code": "", "message": str(error), "line": 0}],
        }

    options = kairos.ValidateOptions()
    options.epsilon = float(epsilon)
    options.duration_tolerance = float(epsilon)
    report = kairos.validate(problem, plan, options)
    first_of_each_code: dict[str, dict[str, object]] = {}
    errors_first = sorted(
        report.diagnostics, key=lambda each: each.severity != kairos.Severity.ERROR
    )
    for each in errors_first:
        line = each.location.line if each.location and each.location.file == "plan" else 0
        first_of_each_code.setdefault(
            each.code, {"code": each.code, "message": each.message, "line": line}
        )
    return {
        "status": report.status.name,
        "metric": report.metric,
        "diagnostics": list(first_of_each_code.values()),
    }


if __name__ == "__main__":
    sys.path.append(sys.argv[1])
    print(json.dumps(check(*sys.argv[2:])))
