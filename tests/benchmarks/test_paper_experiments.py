import numpy as np
import pytest
from typer.testing import CliRunner

from benchmarks.papers import engine, jiao, zhang
from benchmarks.papers.__main__ import app
from quayline_worker import generators
from quayline_worker.compare.runs import Run


def tables(*arguments):
    """Each table's rows, by its title."""
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    parts = result.stdout.strip().split("\n\n")
    return {
        title: [line.strip("| ").split(" | ") for line in table.splitlines()[2:]]
        for title, table in zip(parts[::2], parts[1::2], strict=True)
    }


def test_the_order_of_placing_matters_to_hsus_decoder():
    rows = tables("hsu", "--runs", 1)["Table 3"]
    z = {row[1]: float(row[-1].replace(",", "")) for row in rows if row[0] == "moves or waits"}
    # His Table 4 leaves out the price of 986 m off position, and we round up to whole minutes.
    assert z["mpso"] == pytest.approx(37_479.5 + 986 / 3, abs=50)
    assert z["FCFS"] > 1.2 * z["mpso"]


def test_zhongs_rivals_each_decode_a_population_a_generation():
    for rows in tables("zhong-rivals", "--generations", 2).values():
        decodes = {row[0]: int(row[-1]) for row in rows}
        assert decodes.pop("aemohco") > 150
        assert set(decodes) == {"SPEA2", "MOPSO", "NSGA-II", "MOEA/D", "CMOPSO"}
        assert set(decodes.values()) <= {150, 200}


def test_zhangs_rivals_start_from_the_cuckoos_first_nests():
    fronts = [zhang.front(method, generators.service(8), decodes=1) for method in zhang.METHODS]
    assert all(np.array_equal(front, fronts[0]) for front in fronts)


def test_a_jumbos_hours_in_jiaos_tables_make_up_its_time_in_port():
    week = generators.tidal(4, window_hours=12, mix=(1, 0, 0))
    port_time, plan = jiao.best_plan("hsa", week, "port_time")
    before, handling, after, quay_used, cranes_used = jiao.figures(week, plan)
    # An hour in the channel each way.
    assert 4 * (before + handling + after + 2) == pytest.approx(port_time)
    assert 0 < quay_used < 100
    assert 0 < cranes_used < 100


def test_the_engines_lead_is_positive_where_it_is_better():
    def lead(name, method, theirs, ours):
        runs = [Run(method, 0, np.array(theirs)), Run("engine", 0, np.array(ours))]
        return engine.row(name, method, runs)[-1]

    assert lead("tidal-40", "ga", [[200.0]], [[190.0]]) == "+5.0 %"
    assert lead("shanghai-18", "mohco", [[0.0, 0]], [[1.0, 1]]) == "-99.2 %"


def test_an_experiment_refuses_the_options_of_the_study_in_equal_time():
    assert CliRunner().invoke(app, ["--seconds", "1", "hsu"]).exit_code == 2
