"""What the chart is told of the tide."""

from quayline.web.scene import describe_scene
from tests.builders import call, problem, tidal_problem


def test_only_deep_drafts_have_windows():
    scene = describe_scene(tidal_problem(call("A", draft_m=12), call("B", draft_m=9)), 600)
    (deep,) = scene["deep_drafts"]
    assert (deep["draft_m"], deep["needs_m"]) == (12, 2)
    assert deep["windows"][:2] == [(180, 540), (900, 1260)]
    assert dict(scene["tide"])[360] == 4


def test_the_curve_stays_within_the_table():
    scene = describe_scene(tidal_problem(call("A")), 100 * 24 * 60)
    assert (scene["tide"][0], scene["tide"][-1]) == ((0, 0), (5 * 24 * 60, 0))


def test_no_table_gives_no_curve():
    assert describe_scene(problem(call("A")), 0)["tide"] == []
