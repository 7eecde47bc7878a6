import json
from datetime import timedelta

from benchmarks import labour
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
