"""Thirty days at the tidal harbour, updated twice a day: see benchmarks/harbour.py."""

from benchmarks.plan_in_force import live


def test_no_update_fails_no_ship_alongside_moves_and_nothing_thaws_without_cause():
    month = live("Updating", days=30, seed=0, iterations=20)
    assert (month.updates, month.moved_alongside, month.thawed_without_cause) == (59, 0, 0)
    # The month did bring reports that clash, and news that the freeze had to give way to.
    assert month.notes > 0 < month.thawed
