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


def effort(printed):
    """Iterations by method."""
    rows = printed.split("Mean effort")[1].split("Kruskal")[0].splitlines()[2:]
    return {row.split()[0]: row.split()[1] for row in rows if row.strip()}


def test_compare_gives_equal_decodes_or_the_published_length(problem_file, tmp_path, capsys):
    options = ["--methods", "pso,mocs", "--seeds", 1, "--out", tmp_path / "report.html"]
    assert status_of("compare", problem_file, *options, "--iterations", 640) == 0
    # Each finishes its last batch: of 64 particles, or of 50 nests (50 + 9 * 62 + 50).
    assert effort(capsys.readouterr().out) == {"pso": "640", "mocs": "658"}
    assert status_of("compare", problem_file, *options, "--iterations", 640, "--published") == 0
    assert effort(capsys.readouterr().out) == {"pso": "1,344", "mocs": "658"}
    assert status_of("compare", problem_file, *options, "--iterations", 9, "--seconds", 1) == 2


def test_solve_and_compare_say_what_a_method_cannot_steer(problem_file, tmp_path, capsys):
    note = "The method pso always takes the most cranes that are free"
    options = ["--objectives", "cranes", "--iterations", 1, "--out", tmp_path / "out"]
    assert status_of("solve", problem_file, "--method", "pso", *options) == 0
    assert note in capsys.readouterr().err
    assert status_of("compare", problem_file, "--methods", "pso", "--seeds", 1, *options) == 0
    assert note in capsys.readouterr().out
    assert note in (tmp_path / "out").read_text(encoding="utf-8")


def test_compare_refuses_an_unknown_method(problem_file, capsys):
    assert status_of("compare", problem_file, "--methods", "nsga2,pso2") == 2
    assert "'pso2' is not a method" in capsys.readouterr().err
