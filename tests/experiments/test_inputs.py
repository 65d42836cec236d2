import pytest

import planning
from planning.errors import InputError
from planning.experiments.inputs import find_benchmarks
from planning.files import write_text
from tests.planners.ferry import PROBLEM, TEMPORAL_DOMAIN

pytestmark = pytest.mark.filterwarnings("ignore:.* is the same as")


@pytest.mark.parametrize(
    ("domain", "problem"),
    [
        ("domain.pddl", "p{}.pddl"),
        ("domain.pddl", "pfile{}"),
        ("ferry.pddl", "crossing{}.PDDL"),
        ("p{}-domain.pddl", "p{}.pddl"),
        ("p{}-domain.pddl", "p{}-airport.pddl"),
        ("domain_p{}.pddl", "p{}.pddl"),
        ("domain.pddl", "instances/instance-{}.pddl"),
        ("domains/domain-{}.pddl", "instances/instance-{}.pddl"),
    ],
)
def test_finds_each_problems_domain(tmp_path, domain, problem):
    for number in ("10", "02"):
        write_text(tmp_path / "ferry" / domain.format(number), f"; {domain.format(number)}\n{TEMPORAL_DOMAIN}")
        write_text(tmp_path / "ferry" / problem.format(number), PROBLEM)
    found = find_benchmarks([tmp_path, tmp_path / "ferry"])
    assert [each.group for each in found] == ["ferry", "ferry"]
    assert [each.content.domain.split()[1] for each in found] == [domain.format("02"), domain.format("10")]


def test_tells_apart_what_shares_a_name(tmp_path):
    for path in ("a/set/x.json", "a/set/y.json", "b/set/x.json"):
        planning.save_scenario(planning.load_scenario("one-vessel"), tmp_path / path)
    found = find_benchmarks([tmp_path])
    assert [each.name for each in found] == ["x", "y", "x"]
    assert len({(each.group, each.name) for each in found}) == 3


def test_says_what_is_missing(tmp_path):
    with pytest.raises(InputError, match="holds no repositioning scenario and no PDDL problem"):
        find_benchmarks([tmp_path])
    with pytest.raises(InputError, match="Did you mean 'ladder'"):
        find_benchmarks(["lader"])
    write_text(tmp_path / "p1.pddl", PROBLEM)
    with pytest.raises(InputError, match=r"p1\.pddl: cannot tell its domain"):
        find_benchmarks([tmp_path])
