import numpy as np
import pytest

from quayline.planning.plan import MAX_PLANS
from quayline_worker.engine.core.rng import new_rng
from quayline_worker.methods.archive import INVALID, admit_all, new_archive
from quayline_worker.methods.hsu import encoding as hsu
from quayline_worker.methods.hsu import mpso
from quayline_worker.methods.operators import gene_pool
from quayline_worker.methods.population import Population
from quayline_worker.methods.rodriguez import encoding as rodriguez
from quayline_worker.methods.rodriguez import nsga2, spea2
from quayline_worker.methods.search import Search
from quayline_worker.methods.zhang import mocs
from quayline_worker.methods.zhong import aemohco
from quayline_worker.solve import solve
from quayline_worker.task import PUBLISHED_LENGTH, Limit, Monitor, Task
from tests.builders import call, problem


@pytest.fixture
def random():
    return np.random.default_rng(0)


@pytest.fixture
def pool(random):
    ones = np.ones(8, np.int64)
    return gene_pool(new_rng(random), (ones, 5 * ones), (0 * ones, 9 * ones))


def moved(position, target, velocity):
    column = np.array(position)[:, None]
    mpso.move(column, np.array(target)[:, None], np.array(velocity))
    return column.ravel().tolist()


def population(scores):
    return Population(np.arange(len(scores)).reshape(-1, 1, 1), np.array(scores, float))


def test_hsu_rank_order_example():
    ranks = hsu.rank_order(np.array([[0.2, 0.6, 0.7, 0.4]])) + 1
    assert ranks.tolist() == [[1, 3, 4, 2]]


def test_hsu_particle_move_example():
    assert moved([1, 2, 3, 4], [4, 3, 2, 1], [0, 1, 0, 0]) == [1, 3, 2, 4]


def test_a_particle_never_flies_onto_its_target():
    assert moved([1, 2, 3, 4], [4, 3, 2, 1], [1, 1, 1, 1]) == [4, 2, 3, 1]


def test_crossover_keeps_a_stretch_of_one_parent_and_the_order_of_the_other(pool, random):
    parents, mates = pool.random_genomes(30, random), pool.random_genomes(30, random)
    parents[:, :, rodriguez.CRANES], mates[:, :, rodriguez.CRANES] = 1, 2
    pairs = np.stack([parents, mates], axis=1).reshape(60, 8, 3)
    children = pairs.copy()
    rodriguez.cross_pairs(pool, pairs, children, 1.0)
    for parent, mate, child in zip(parents, mates, children[::2], strict=True):
        kept = np.flatnonzero(child[:, rodriguez.CRANES] == 1)
        assert kept.tolist() == list(range(kept[0], kept[-1] + 1))
        assert (child[kept] == parent[kept]).all()
        rest = mate[~np.isin(mate[:, 0], child[kept, 0])]
        assert (np.delete(child, kept, axis=0) == rest).all()


def test_two_children_share_the_decision_to_cross_and_the_cuts(pool, random):
    pairs = pool.random_genomes(400, random)
    pairs[::2, :, rodriguez.CRANES], pairs[1::2, :, rodriguez.CRANES] = 1, 2
    children = pairs.copy()
    rodriguez.cross_pairs(pool, pairs, children, 0.5)
    is_own = children[:, :, rodriguez.CRANES] == pairs[:, :, rodriguez.CRANES]
    assert (is_own[::2] == is_own[1::2]).all()
    assert is_own.all(axis=1).mean() == pytest.approx(0.5, abs=0.1)


def new_search(method, week, objectives):
    return Search(Task(week, objectives, Monitor(PUBLISHED_LENGTH)), method.ALGORITHM)


@pytest.mark.parametrize("name", ["congested-10", "congested-50", "congested-100"])
def test_a_tenth_of_the_first_population_is_as_quick_as_first_come_first_served(name, example):
    week = example(name)
    (first_come,) = solve(week, ["port_time"], Limit(iterations=1), method="fcfs").plans
    first = rodriguez.Breeder(new_search(nsga2, week, ("port_time",))).first_population()
    quick = first[first.scores[:, 0] <= first_come.objectives["port_time"] + 1e-6]
    assert len(first) == 100
    assert len(np.unique(quick.genomes, axis=0)) >= 10
    assert not first.genomes[:, :, rodriguez.BUFFER].any()


def test_the_fittest_two_of_each_family_of_four_go_on(example):
    breeder = rodriguez.Breeder(new_search(spea2, example("congested-10"), ("makespan",)))
    parents = breeder.first_population()
    before = np.sort(parents.scores.reshape(-1, 2))
    after = breeder.evolve_pairs(parents).scores.reshape(-1, 2)
    assert (after <= before).all()
    assert (after < before).any()


def test_mutation_shuffles_and_redraws_within_range(pool, random):
    before = pool.random_genomes(30, random)
    after = before.copy()
    rodriguez.mutate(pool, after, 1.0)
    calls = after[:, :, 0]
    assert (calls != before[:, :, 0]).any()
    assert (np.sort(calls) == np.arange(8)).all()
    assert ((pool.low[calls] <= after) & (after <= pool.high[calls])).all()


def test_service_time_is_normalised_by_equations_12_to_14():
    week = problem(call("A", max_cranes=4), call("B", max_cranes=4), rules={"time_step_min": 60})
    search = new_search(nsga2, week, ("port_time",))
    plans = search.evaluate(np.array([[[0, 4, 0], [1, 1, 0]]]))
    # B waits 2 of the 4 hours of W_F. A is as quick as it can be (0), and B as slow (1).
    assert rodriguez.Breeder(search).normalised(plans)[0, 0] == (2 / 4 + 1 / 2) / 2


def test_aemohco_keeps_the_better_half_of_the_worse_and_none_of_the_rest(random):
    drops = population([[1, 1]] * 900)
    seeped = population([[0, 1]] * 300 + [[2, 1]] * 300 + [[0, 2]] * 300)
    aemohco.keep_half_of_the_worse(drops, seeped, random)
    kept = (drops.scores == seeped.scores).all(axis=1).reshape(3, -1).mean(axis=1)
    assert kept == pytest.approx([1, 0.5, 0], abs=0.07)


def test_members_rank_by_dominance_and_then_by_room():
    members = population([[5, 5], [0, 9], [1, 8], [2, 7], [9, 0], [6, 6]])
    assert members.best_first().tolist() == [1, 4, 0, 3, 2, 5]


def test_spea2_fitness_counts_the_strength_of_dominators():
    scores = np.array([[0.0, 0], [1, 1], [2, 2], [-1, 9]])
    fitness = spea2.strength_fitness(scores, spea2.distances(scores))
    assert fitness.astype(int).tolist() == [0, 2, 3, 0]


def test_spea2_thins_out_the_most_crowded_one_at_a_time(random):
    distance = spea2.distances(random.random((130, 2)))
    left = list(range(130))
    while len(left) > spea2.ARCHIVE_SIZE:
        left.remove(min(left, key=lambda member: sorted(distance[member, left])))
    assert spea2.select(np.zeros(130), distance).tolist() == left


def test_levy_steps_have_a_heavy_tail(random):
    steps = abs(mocs.levy(random, (10_000,)))
    assert np.median(steps) < 1
    assert (steps > 10).mean() == pytest.approx(0.0126, abs=0.004)


def archived(scores):
    members = population(scores)
    archive = new_archive(members.genomes, 2)
    admit_all(archive, members.genomes, members.scores)
    return sorted(archive.genomes[: archive.size[0]].ravel())


def test_the_archive_drops_dominated_repeated_and_invalid_plans():
    assert archived([[INVALID, INVALID]]) == []
    assert archived([[2, 2], [1, 3], [1, 3], [2, 1], [3, 3]]) == [1, 3]


def test_a_full_archive_keeps_its_ends():
    kept = archived([[step, -step] for step in range(300)])
    assert (len(kept), kept[0], kept[-1]) == (MAX_PLANS, 0, 299)
