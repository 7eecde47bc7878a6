import json
import re
from pathlib import Path

import pytest

from benchmarks import bounds, overhead, peers, quality, scale
from benchmarks.cases import Case, Reference, find_problems, read_problem
from benchmarks.gaps import Result, report
from benchmarks.runs import Run, Settings, checked_point, read_runs
from quayline.planning.errors import InputError
from quayline_worker.task import Limit
from tests.builders import call, hours, plan, problem, stay

REFERENCES = """problem,objective,value,at_most_cranes,proved
one-1,port_time,2,,yes
one-2,port_time,8,1,no
one-2,port_time,3.2,2,no
"""


@pytest.fixture
def folder(tmp_path):
    """Two problems of one call, which takes eight hours over its number of cranes."""
    for name in ("one-1", "one-2"):
        (tmp_path / f"{name}.json").write_text(json.dumps(problem(call("A")).to_document()))
    (tmp_path / "reference.csv").write_text(REFERENCES)
    return tmp_path


def test_correchers_format(tmp_path):
    path = tmp_path / "instance_Gen_Meisel2009_10m_1_7.dat"
    path.write_text("50 100 4 1\n20 3 9 200 1000 2000 11 2 3 8 6\n")
    assert find_problems(tmp_path) == {"genmb-1-7": path}
    read = read_problem(path)
    (vessel,) = read.calls
    assert (vessel.length_m, vessel.preferred_position_m) == (200, 100)
    assert (hours(vessel.eta), hours(vessel.due)) == (3, 10)
    assert vessel.handling_min_by_cranes == {2: 480, 3: 360}
    assert read.terminal.rates.off_position_m == 20


def test_kramers_format(tmp_path):
    path = tmp_path / "f1x2.txt"
    path.write_text("1\n2\n5\n0 4\n99999 7\n90 50\n90 3\n")
    read = read_problem(path)
    (vessel,) = read.calls
    assert (hours(vessel.eta), hours(vessel.deadline), vessel.priority) == (5, 90, 3)
    assert vessel.handling_min_by_berth == {"B2": 420}
    closed = [(c.from_m, hours(c.start), hours(c.end)) for c in read.closures]
    assert closed == [(100, 0, 4), (100, 50, 90)]


SANTINI = {"n_berths": 9, "ship_len": [4, 7], "arrival_time": [3, 0], "handling_time": [12, 5]}


@pytest.mark.parametrize("name", ["bcn_36A_7.json", "bcn_36A_7_100.json"])
def test_santinis_format(tmp_path, name):
    path = tmp_path / name
    path.write_text(json.dumps(SANTINI | {"berth_len": [1] * 9}))
    assert find_problems(tmp_path) == {"barcelona-36a-7": path}
    read = read_problem(path)
    assert read.terminal.quays[0].length_m == 90
    ships = [(c.length_m, hours(c.eta), c.handling_min) for c in read.calls]
    assert ships == [(40, 3, 720), (70, 0, 300)]


@pytest.mark.parametrize(
    "other", [{"handling_time": [[1], [2]]}, {"ship_importance": [1, 2]}, {"berth_len": [2] * 9}]
)
def test_santinis_other_variants_are_refused(tmp_path, other):
    path = tmp_path / "bcn_36A_7_100.json"
    path.write_text(json.dumps(SANTINI | other))
    with pytest.raises(InputError, match="only the instances of hyb_dyn_fix_max-compl"):
        read_problem(path)


def test_the_examples_are_judged_by_the_committed_references(capsys):
    examples = Path(__file__).parents[2] / "examples"
    quality.main(examples, ["tidal-6"], iterations=100, threads=1, seeds=1)
    assert "| tidal-6 | port_time | 97 (proved) |" in capsys.readouterr().out


def test_a_file_cut_short_is_named(tmp_path):
    path = tmp_path / "short.dat"
    path.write_text("50 100 4 1\n20 3")
    with pytest.raises(InputError, match=r"short\.dat: the file ends early"):
        read_problem(path)


def test_a_broken_plan_ends_the_benchmark():
    with pytest.raises(AssertionError):
        checked_point(problem(call("A")), plan(stay("A", 0, 1)), ("port_time",))


def test_a_run_without_a_plan_does_not_flatter_the_mean(tmp_path):
    case = Case("one-1", tmp_path, ("cost",), (Reference("one-1", "cost", 5),))
    common = {"name": "one-1", "objectives": ["cost"], "settings": Settings(Limit(1), 1)}
    runs = [Run(seed=1, points=[{"cost": 5}], **common), Run(seed=2, **common)]
    assert "| one | 1 | 0.5 | 0 | no plan | no plan |" in report([Result(case, runs)])


def test_quality_prints_gaps_and_resumes(folder, capsys):
    results = folder / "runs.jsonl"
    options = {"iterations": 300, "threads": 1, "seeds": 2, "robust_front": "one-1"}
    quality.main(folder, results=results, **options)
    printed = capsys.readouterr().out
    assert "| one-1 | port_time | 2 (proved) | 2 | +0.00 % |" in printed
    assert "| one-2 | 2 | 3.2 | +25.00 %, +25.00 % |" in printed
    assert "| one-1 | 1 | 2 | +0.00 % | 1.0000 |" in printed
    quality.main(folder, results=results, resume=True, **options)
    assert capsys.readouterr().out == printed
    assert len(read_runs(results)) == 6


def test_quality_can_stop_at_a_proved_optimum(folder, capsys):
    endless = {"iterations": 10**12, "stop_at_optimum": True}
    quality.main(folder, ["one-1"], threads=1, seeds=1, **endless)
    assert "| one | 1 | 1 | 1 | +0.00 % | +0.00 % |" in capsys.readouterr().out


def test_peers_all_solve_a_single_call(folder, capsys):
    peers.main(folder, ["one-1"], seconds=0.5, short_seconds=0.1, threads=1, seeds=1)
    printed = capsys.readouterr().out
    assert "| one-1 | port_time | 2 | 2 (+0.00 %) | 2 (+0.00 %) |" in printed
    assert "| one-1 | port_time | 1.0000 | 1.0000 | neither |" in printed


def test_scale_measures_each_figure(folder, capsys):
    scale.main(folder / "one-1.json", folder / "one-2.json", 0.1, 0.1, cold=False)
    printed = capsys.readouterr().out
    assert "| one-2: port_time after 0.1 s | 2 (0.0 % below first come" in printed
    assert printed.count("\n|") == 8


def test_a_bound_above_a_proved_value_fails_the_benchmark(folder, capsys):
    options = {"seconds": 0.05, "reference": folder / "reference.csv", "proved": True}
    bounds.main(folder, **options)
    assert "| one-1 | port_time | 2 | 2 | 2 | 0.0 % |" in capsys.readouterr().out
    (folder / "reference.csv").write_text(REFERENCES.replace(",2,,yes", ",1.9,,yes"))
    with pytest.raises(SystemExit, match="above a known plan on one-1"):
        bounds.main(folder, **options)


def test_overhead_gives_a_fronts_size_and_three_times(folder, capsys):
    overhead.main(folder, ["one-1"], seconds=0.2, seeds=1)
    assert re.search(r"\| one-1 \| [1-4] (\| \d+\.\d\d s ){3}\|", capsys.readouterr().out)
