"""`quayline solve`, `check` and `stress`."""

import json
import signal

import pytest

from quayline.cli.main import main
from quayline.planning.plan import Front
from quayline_worker.task import Monitor
from tests.builders import call, plan, problem, stay, tidal_problem

VALID = plan(stay("A", 0, 4), stay("B", 4, 8))


@pytest.fixture
def quayline(tmp_path, monkeypatch, capsys):
    """Runs a command beside problem.json, with a front.json of the given plans."""
    monkeypatch.chdir(tmp_path)

    def quayline(command, *plans, given=None):
        (tmp_path / "problem.json").write_text(
            (given or problem(call("A"), call("B"))).model_dump_json()
        )
        if plans:
            (tmp_path / "front.json").write_text(Front(plans=plans).model_dump_json())
        with pytest.raises(SystemExit) as ending:
            main(command.split())
        return ending.value.code, *capsys.readouterr()

    return quayline


def test_solve_writes_a_front_that_check_accepts(quayline, tmp_path):
    command = "solve problem.json --objectives cranes,port_time --iterations 200 --threads 1"
    assert quayline(f"{command} --out front.json")[:2] == (0, "")
    status, printed, _ = quayline("check problem.json front.json")
    assert (status, printed[:13]) == (0, "plan 1: valid")
    saved = json.loads((tmp_path / "front.json").read_text())
    assert json.loads(quayline(command)[1])["plans"] == saved["plans"]


def test_ctrl_c_keeps_the_best_so_far(quayline, monkeypatch):
    interrupts = [signal.SIGINT]
    monkeypatch.setattr(
        Monitor, "report", lambda *_: interrupts and signal.raise_signal(interrupts.pop())
    )
    status, printed, told = quayline("solve problem.json --seconds 600 --threads 1")
    assert status == 0
    assert json.loads(printed)["plans"]
    assert "Stopped early." in told


def test_an_unplannable_problem_exits_1_with_the_reason(quayline, tmp_path):
    status, _, told = quayline(
        "solve problem.json --out front.json", given=problem(call("A", length_m=700))
    )
    assert status == 1
    assert "A is too long" in told
    assert not (tmp_path / "front.json").exists()


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("solve missing.json", "cannot read missing.json"),
        ("solve front.json", "plans: is not a known field"),
        ("solve problem.json --objectives speed", "not an objective"),
        ("solve problem.json --seconds 1 --iterations 1", "not both"),
        ("solve problem.json --seconds 0", "above zero"),
        ("solve problem.json --out nowhere/front.json", "cannot write"),
        ("check problem.json problem.json", "plans: is required"),
        ("stress problem.json front.json --plan 2", "has no plan 2"),
        ("stress problem.json front.json --late-share 2", "late_share"),
    ],
)
def test_bad_input_exits_2(quayline, command, words):
    status, _, told = quayline(command, VALID)
    assert status == 2
    assert words in told


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        (plan(stay("A", 0, 4), stay("B", 3, 7)), "A and B overlap"),
        (
            VALID.model_copy(update={"objectives": {"port_time": 11}}),
            "states port_time 11, but its calls give 12",
        ),
        (VALID.model_copy(update={"objectives": {"speed": 1}}), "not an objective"),
    ],
)
def test_check_exits_1_and_says_what_is_wrong(quayline, bad, words):
    status, printed, _ = quayline("check problem.json front.json", VALID, bad)
    assert status == 1
    assert "plan 2: not valid" in printed
    assert words in printed


def test_stress_prints_a_table_or_json_and_refuses_a_broken_plan(quayline):
    command = "stress problem.json front.json --runs 50"
    assert "Most at risk" in quayline(command, VALID)[1]
    assert json.loads(quayline(f"{command} --json", VALID)[1])["plans"][0]["at_risk"] == ["B"]
    assert quayline(command, plan(stay("A", 0, 4)))[0] == 1


def test_solve_names_a_tide_table_that_ends_before_the_calls(quayline):
    status, _, said = quayline(
        "solve problem.json --method fcfs", given=tidal_problem(call("A", 200))
    )
    assert status == 0
    assert "ends on 9 Jan 2027 at 00:00, but 1 call is in port after that, on 12 Jan 2027" in said
