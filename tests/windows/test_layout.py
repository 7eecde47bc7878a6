from quayline.desk.windows.layout import lay_out
from tests.windows.conftest import TERMINAL, window


def test_windows_overlap_round_the_end_of_the_week():
    sunday = window("SUN", "sun", "20:00", 13, position_m=0, length_m=250)
    monday = window("MON", position_m=200, length_m=100)
    assert [each.overlaps for each in lay_out([monday, sunday], TERMINAL)] == [
        ["SUN, Sun 20:00"],
        ["MON, Mon 08:00"],
    ]
    assert not lay_out([monday, sunday.replace(hours=12)], TERMINAL)[0].overlaps


def test_a_window_without_a_place_is_drawn_beside_those_that_have_one():
    free, _ = lay_out([window(length_m=150), window("BY", position_m=0, length_m=250)], TERMINAL)
    assert free == (("Q", 250, 400), False, [])


def test_a_plans_chart_gets_each_turn_with_its_ship(port, client):
    port.add(position_m=50, length_m=200, moves=480)
    office = port.schedule("id,vessel,service,eta\nA,Alba,AX,2027-01-05 08:00")
    turn = client.get(f"{office.path}/windows").json()[-1]
    assert (turn["opens"], turn["stretch"]) == (
        "2027-01-04T08:00:00Z",
        {"quay": "Q", "from_m": 50, "to_m": 250},
    )
    assert turn["calls"] == [{"call": "A", "punctuality": "late", "late_h": 24}]
