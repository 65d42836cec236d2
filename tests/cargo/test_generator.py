import hashlib

import pytest

import planning
from planning.cargo.graph import VisitGraph
from planning.cargo.shapes import SHAPES
from tests.support.scenarios import LINERLIB, needs_shared


def assert_shaped(like, **options):
    graph, shape = VisitGraph(planning.random_scenario("cargo", like=like, **options)), SHAPES[like]
    scenario = graph.scenario
    assert (len(scenario.vessels), len(scenario.sos), len(scenario.demands)) == (
        shape.vessels,
        shape.sos,
        shape.demands,
    )
    assert len(graph.visits) == pytest.approx(shape.visits, rel=0.05)
    assert len(graph.tail) == pytest.approx(shape.arcs + shape.flexible_arcs, rel=0.15)
    assert (graph.is_flexible.any(), bool(scenario.equipment)) == (shape.flexible_arcs > 0, shape.equipment_visits > 0)


@pytest.mark.parametrize("like", SHAPES)
def test_has_the_sizes_of_table_3(like):
    assert_shaped(like, seed=len(like) + SHAPES[like].demands % 5)


@needs_shared
def test_with_linerlib():
    assert_shaped("repos23p", linerlib=LINERLIB)


def test_a_seed_gives_the_same_bytes_everywhere(tmp_path):
    scenario = planning.random_scenario("cargo", like="repos11p", seed=3)
    planning.save_scenario(scenario, tmp_path / "a.yaml")
    assert planning.load_scenario(tmp_path / "a.yaml") == scenario
    assert hashlib.sha256(scenario.model_dump_json().encode()).hexdigest()[:16] == "ae6bbb4f47b4cd3c"


def test_capacities_bind_and_equipment_sometimes_pays():
    pays = []
    for like in ("repos11p", "repos14p", "repos26p", "repos29p"):
        scenario = planning.random_scenario("cargo", like=like).model_copy(update={"name": like})
        result = planning.solve(scenario)
        pays.append(any(each["equipment"] > 0 for each in result.profits.values()))
        ships = {each.name: each for each in scenario.classes}
        assert any(
            visit["dry"] + visit["reefer"] == pytest.approx(ships[vessel.vessel_class].capacity)
            for vessel in scenario.vessels
            for visit in result.voyages[vessel.name]["visits"]
        )
    assert any(pays)
