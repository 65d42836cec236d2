"""Each command: call the library, and put its answer in words and in data."""

import json
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import planning
from planning.cli.answers import COULD_NOT_TELL, INTERRUPTED, NO, YES, Answer, say
from planning.cli.console import describe_planners, describe_report, describe_result
from planning.errors import InputError
from planning.formats.files import read_text, require_writable, write_text
from planning.formats.text import counted, listed
from planning.status import Status

if TYPE_CHECKING:
    from planning.scenarios.kinds import AnyScenario

_NOUNS = {
    "vessels": "vessel",
    "ports": "port",
    "legs": "leg",
    "sos": "sail-on-service",
    "demands": "demand",
}
_NOUNS |= {"equipment": "equipment offer"}
_CODES = {
    Status.OPTIMAL: YES,
    Status.SOLVED: YES,
    Status.CRASHED: COULD_NOT_TELL,
    Status.UNSUPPORTED: COULD_NOT_TELL,
    Status.DISPUTED: COULD_NOT_TELL,
}


def _answer(result: "planning.Result", *closing: str) -> Answer:
    return Answer(
        result.to_dict(),
        "\n".join([describe_result(result), *closing]),
        _CODES.get(result.status, NO),
    )


def _plan(given: Namespace) -> Answer:
    options = _stated(given, "planner", "time_limit", "memory_limit", "seed", "validator", "out")
    if len(given.files) == 1 and not given.files[0].lower().endswith(".pddl"):
        options |= _stated(given, "encoding", "costs", "metric")
        options |= {"tighten": not given.untightened, "stop_at_optimum": not given.run_to_limit}
        result = planning.plan(*given.files, progress=say, **options)
    elif len(given.files) != 2:
        raise InputError("plan takes SCENARIO, or DOMAIN PROBLEM. Give one file, or two for PDDL.")
    elif _stated(given, "encoding", "costs", "metric") or given.untightened:
        raise InputError(
            "--encoding, --costs, --metric and --untightened go with a SCENARIO. For PDDL, leave them out."
        )
    else:
        result = planning.plan_pddl(*given.files, progress=say, **options)
        if result.valid and not given.out:
            return _answer(result, "", (result.plan or "").rstrip())
    if given.out:
        return _answer(result, f"\nThe files are in {Path(given.out)}/")
    return _answer(
        result,
        *(["\n--out DIR keeps the planner's log."] if result.outcome and not result.valid else []),
    )


def _generate(given: Namespace) -> Answer:
    pddl = planning.generate(
        given.scenario,
        given.encoding,
        tighten=not given.untightened,
        **_stated(given, "planner", "costs", "metric", "out"),
    )
    files = {part: str(Path(given.out, f"{part}.pddl")) for part in ("domain", "problem")}
    data = {
        "encoding": given.encoding.lower(),
        "planner": given.planner,
        **files,
        "notes": list(pddl.notes),
    }
    return Answer(
        data, "\n".join([f"Wrote {files['domain']} and {files['problem']}.", *pddl.notes])
    )


def _validate(given: Namespace) -> Answer:
    files = given.files
    if len(files) == 2 and not files[0].lower().endswith(".pddl"):
        options = _stated(
            given,
            "encoding",
            "planner",
            "costs",
            "epsilon",
            "validator",
            "as_encoding",
            "out",
            "picture",
        )
        result = planning.validate(*files, **options)
        if given.out and not result.valid:
            return _answer(
                result,
                f"\nOnly a valid plan is written to {given.out}.",
                *_written(result, given.picture),
            )
        return _answer(result, *_written(result, given.out, given.picture))
    if len(files) != 3:
        raise InputError(
            "validate takes SCENARIO PLAN, or DOMAIN PROBLEM PLAN. Give two files, or three for PDDL."
        )
    if _stated(given, "encoding", "planner", "costs", "as_encoding", "out"):
        raise InputError(
            "--encoding, --planner, --costs, --as and --out go with SCENARIO PLAN. For plain PDDL, leave them out."
        )
    result = planning.validate_pddl(*files, **_stated(given, "epsilon", "validator", "picture"))
    return _answer(result, *_written(result, given.picture))


def _solve(given: Namespace) -> Answer:
    result = planning.solve(
        given.scenario,
        progress=say,
        **_stated(
            given,
            "method",
            "time_limit",
            "memory_limit",
            "seed",
            "encoding",
            "costs",
            "out",
            "picture",
        ),
        **_stated(given, "preset", "start", "neighbourhoods", "recombine", "iterations", "workers"),
        **_stated(given, "limit_calls", "order_services"),
    )
    plan = ["", result.plan.rstrip()] if result.plan and not given.out else []
    return _answer(result, *plan, *_written(result, given.out, given.picture))


def _written(result: "planning.Result", *paths: str | None) -> list[str]:
    if not (files := listed(filter(None, paths))):
        return []
    return [
        f"\nWrote {files}."
        if result.valid or result.itinerary or result.plan is not None
        else f"\nThere was nothing to write to {files}."
    ]


def _import(given: Namespace) -> Answer:
    require_writable(given.out, given.source)
    options = _stated(given, "vessels", "instance", "ports", "case", "revised_transit_times")
    return _saved(planning.import_scenario(given.source, **options), given.out)


def _launch(given: Namespace) -> Answer:
    require_writable(given.out, given.scenario, given.solution)
    return _saved(
        planning.launch_service(
            given.scenario, given.solution, service=given.service, origins=given.origins
        ),
        given.out,
    )


def _saved(scenario: "AnyScenario", path: str) -> Answer:
    verb = "Replaced" if Path(path).is_file() else "Wrote"
    planning.save_scenario(scenario, path)
    sizes = {
        key: len(getattr(scenario, key))
        for key in _NOUNS
        if isinstance(getattr(scenario, key, None), tuple)
    }
    counts = ", ".join(counted(size, _NOUNS[key]) for key, size in sizes.items())
    return Answer({"scenario": scenario.name, "file": path, **sizes}, f"{verb} {path}: {counts}.")


def _example(given: Namespace) -> Answer:
    from planning.scenarios.examples import example_text

    text = example_text(given.name)
    if Path(given.out).suffix.lower() == ".json":
        raise InputError(f"{given.out}: the examples are YAML. Name a file that ends in .yaml.")
    if Path(given.out).is_file() and read_text(given.out, errors="replace") != text:
        raise InputError(
            f"{given.out}: this file exists, and would be lost. Name another, or remove it."
        )
    write_text(given.out, text)
    return Answer({"scenario": given.name, "file": given.out}, f"Wrote {given.out}.")


def _random(given: Namespace) -> Answer:
    options = _stated(
        given, "vessels", "weeks", "ports", "sos", "equipment", "cabotage", "tightness", "like"
    )
    return _saved(
        planning.random_scenario(given.kind, seed=given.seed, linerlib=given.linerlib, **options),
        given.out,
    )


def _stated(given: Namespace, *names: str) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(given, name)) is not None}


def _suite(given: Namespace) -> Answer:
    encodings = given.encodings.split(",")
    optima = planning.write_suite(
        given.name,
        given.out,
        encodings=encodings,
        tighten=not given.untightened,
        progress=say,
        **_stated(given, "planner", "costs", "metric"),
    )
    text = f"Wrote {counted(len(optima), 'instance')} to {given.out}. See its README.md."
    return Answer({"suite": given.name, "folder": given.out, "optima": optima}, text)


def _compare(given: Namespace) -> Answer:
    report = planning.compare(
        given.inputs,
        out=given.out,
        tighten=False if given.untightened else None,
        stop_at_optimum=False if given.run_to_limit else None,
        slurm={
            key.lstrip("-"): value
            for key, _, value in (option.partition("=") for option in given.slurm)
        },
        progress=say,
        **_stated(
            given, "planners", "encodings", "seeds", "time_limit", "memory_limit", "output_limit"
        ),
        **_stated(given, "costs", "metric", "validator", "workers", "executor"),
    )
    return Answer(
        report.to_dict(), describe_report(report), INTERRUPTED if report.unfinished else YES
    )


def _report(given: Namespace) -> Answer:
    report = planning.report(given.folder)
    return Answer(report.to_dict(), describe_report(report))


def _planners(given: Namespace) -> Answer:
    from planning.runtime.programs import version_of
    from planning.validators.panel import VALIDATORS

    planners = [each.to_dict() for each in planning.list_planners(engines=given.engines)]
    validators = [
        {
            "name": each.name,
            "installed": (installed := each.installed()),
            "version": version_of(each.distribution),
            "licence": each.licence,
            "how_to_get": None if installed else each.how_to_get(),
        }
        for each in VALIDATORS
    ]
    return Answer(
        {"planners": planners, "validators": validators}, describe_planners(planners, validators)
    )


def _schema(_: Namespace) -> Answer:
    text = read_text(Path(planning.__file__).with_name("scenario.schema.json"))
    return Answer({"schema": json.loads(text)}, text.rstrip())


def _completion(given: Namespace) -> Answer:
    from planning.cli.completion import completion_script

    return Answer(
        {"shell": given.shell, "script": (script := completion_script(given.shell))}, script
    )


def run(given: Namespace) -> Answer:
    """The command `NAME` is the function `_NAME`."""
    command: Callable[[Namespace], Answer] = globals()[f"_{given.command}"]
    return command(given)
