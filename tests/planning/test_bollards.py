import pytest

from quayline.planning.bollards import bollard_at, bollards_in_words, side_to
from tests.builders import call, problem, quay

# 1 at 0 m, 2 at 20 m, … 21 at 400 m, on a quay of 600 m.
BOLLARDS = [{"id": str(number + 1), "at_m": 20 * number} for number in range(21)]


def moored(side=None, zero_mark=None, bollards=BOLLARDS):
    made = problem(call("A", side=side), quays=[quay(bollards=bollards, zero_mark=zero_mark)])
    return made.terminal.quays[0], made.calls[0]


@pytest.mark.parametrize(
    ("side", "zero_mark", "words"),
    [
        # Face north from the quay. A ship with the quay on her right heads east, to your right.
        ("starboard", "left", "bow at bollard 16, stern at 6"),
        ("port", "left", "bow at bollard 6, stern at 16"),
        ("starboard", "right", "bow at bollard 6, stern at 16"),
        ("port", "right", "bow at bollard 16, stern at 6"),
        ("starboard", None, "bollards 6 to 16"),
        (None, "left", "bollards 6 to 16"),
        ("either", "left", "bollards 6 to 16"),
    ],
)
def test_the_bow_is_named_only_where_side_and_quay_both_tell(side, zero_mark, words):
    assert bollards_in_words(*moored(side, zero_mark), 100) == words


def test_a_quay_without_bollards_has_no_such_words():
    assert bollards_in_words(*moored("port", "left", []), 100) is None


def test_the_nearest_bollard_is_named_with_the_distance_if_it_is_far():
    own, _ = moored(bollards=BOLLARDS[::-1])
    names = [bollard_at(own, metres) for metres in (9, 10, 11, 425, 426)]
    assert names == ["1", "1", "2", "21", "21 +26 m"]


def test_sides_are_read_in_their_usual_spellings():
    assert {side_to(text) for text in ("S", "Stbd.", "STARBOARD SIDE TO", "SST")} == {"starboard"}
    assert {side_to(text) for text in ("p", "Port side", "PS to")} == {"port"}
    assert {side_to(text) for text in ("", "south", "port or starboard", "P/S", None)} == {None}
