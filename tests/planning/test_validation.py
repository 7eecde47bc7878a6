import pytest
from pydantic import ValidationError

from quayline.planning.problem import Problem
from quayline.planning.validation import MAX_LINES, describe_errors
from tests.builders import call, problem


def lines(*changes, named=True):
    document = problem(call("C7", vessel="Aurora")).to_document()
    document["calls"] = [document["calls"][0] | change for change in changes]
    with pytest.raises(ValidationError) as refusal:
        Problem.model_validate(document)
    return describe_errors(refusal.value, document if named else None)


@pytest.mark.parametrize(
    ("change", "line"),
    [
        ({"length_m": -5}, "call Aurora (C7), length_m: should be greater than 0, not -5"),
        ({"lenght": 5}, "call Aurora (C7), lenght: is not a known field"),
        ({"eta": None}, "call Aurora (C7), eta: is required"),
        (
            {"pin": {"berth_at": "2027-01-04T10:00"}},
            "call Aurora (C7), pin, berth_at: needs an offset",
        ),
        ({"handling_min": 5}, "call Aurora (C7): give exactly one of"),
        (
            {"moves": None, "handling_min_by_cranes": {"2": 0}},
            "call Aurora (C7), handling_min_by_cranes, 2:",
        ),
    ],
)
def test_a_line_names_the_call_and_the_field(change, line):
    (found,) = lines(change)
    assert found.startswith(line)


def test_without_the_document_calls_are_numbered_from_one():
    assert lines({}, {"eta": None}, named=False) == ["call 2, eta: is required"]


def test_a_long_list_is_cut_short():
    assert lines(*[{"eta": None}] * (MAX_LINES + 5))[MAX_LINES:] == ["and 5 more"]
