import json
from datetime import timedelta

from benchmarks import labour, steadiness
from tests.builders import call, plan, problem, shift, spell, stay


def test_a_job_lasts_as_long_as_its_crane_stays():
    work = [spell(0, 1, "Q1 Q2"), spell(1, 1.5, "Q1"), spell(1.5, 2, "Q1 Q2")]
    lengths = labour.job_lengths(plan(stay("A", 0, 2, work=work)))
    assert [length / timedelta(hours=1) for length in lengths] == [2, 1, 0.5]


def test_labour_compares_with_the_baseline(tmp_path, capsys):
    # First come takes four cranes for two hours, and nothing else is as quick.
    case = problem(call("A"), shifts=[shift("Day", "00:00", "12:00")])
    for name in (*labour.WITH_SHIFTS, *labour.WITHOUT_SHIFTS):
        (tmp_path / f"{name}.json").write_text(json.dumps(case.to_document()))
    labour.main(tmp_path, iterations=300, threads=1, seeds=1)
    printed = capsys.readouterr().out
    assert "| two-shifts | 4 | 4 | +0.00 % |" in printed
    assert "| This checkout | 2 | 4 | 0.0 % | 0.0 % |" in printed


def test_steadiness_sets_the_worst_seed_against_the_best(tmp_path, capsys):
    assert steadiness.spread([100, 104, 102], 3) == ["100", "102", "104", "+4.00 %"]
    assert steadiness.spread([100], 2) == ["100", "100", "none", "no plan"]
    (tmp_path / "one.json").write_text(json.dumps(problem(call("A")).to_document()))
    steadiness.main(tmp_path, ["one"], iterations=100, threads=1, seeds=2)
    assert "| one | port_time | 100 iterations | 2 | 2 | 2 | +0.00 % |" in capsys.readouterr().out
