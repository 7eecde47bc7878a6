import json

import pytest

from quayline.cli.main import main
from quayline.planning.problem import Problem
from quayline_worker import generators


def status_of(*arguments):
    with pytest.raises(SystemExit) as stop:
        main([str(argument) for argument in arguments])
    return stop.value.code


def test_generate_prints_a_problem_file(capsys):
    assert status_of("generate", "tidal", "--calls", 8, "--seed", 2, "--mix", "1,1,2") == 0
    printed = Problem.model_validate(json.loads(capsys.readouterr().out))
    assert printed == generators.tidal(8, 2, mix=(1, 1, 2))


def test_generate_names_a_bad_option(capsys):
    assert status_of("generate", "tidal", "--mix", "many") == 2
    assert "--mix" in capsys.readouterr().err


@pytest.fixture
def problem_file(tmp_path):
    path = tmp_path / "queue.json"
    assert status_of("generate", "congested", "--calls", 6, "--out", path) == 0
    return path


def test_compare_prints_tables_and_writes_the_report(problem_file, tmp_path, capsys):
    report = tmp_path / "report.html"
    options = ["--objectives", "port_time,cranes", "--seeds", 2, "--seconds", 0.01]
    assert (
        status_of("compare", problem_file, "--methods", "nsga2,mocs", *options, "--out", report)
        == 0
    )
    printed, page = capsys.readouterr().out, report.read_text(encoding="utf-8")
    for text in ("Hypervolume", "IGD", "Spacing", "Kruskal-Wallis", "Wilcoxon", "2 of 2"):
        assert text in printed
        assert text in page
    assert "Front of each method" in page
    assert "Convergence" in page


def test_compare_refuses_an_unknown_method(problem_file, capsys):
    assert status_of("compare", problem_file, "--methods", "nsga2,pso2") == 2
    assert "'pso2' is not a method" in capsys.readouterr().err
