"""What the chart is told of the tide."""

from quayline.web.scene import describe_scene
from tests.builders import call, plan, problem, stay, tidal_problem, tide


def test_only_deep_drafts_have_windows():
    given = tidal_problem(call("A", draft_m=12), call("B", draft_m=9))
    scene = describe_scene(given, plan(stay("A", 3, 7), stay("B", 7, 11)))
    (deep,) = scene["deep_drafts"]
    assert (deep["draft_m"], deep["needs_m"]) == (12, 2)
    assert deep["windows"][:2] == [(180, 540), (900, 1260)]
    assert dict(scene["tide"])[360] == 4


def test_the_curve_stays_within_the_table():
    scene = describe_scene(tidal_problem(call("A")), plan(), 100 * 24 * 60)
    assert (scene["tide"][0], scene["tide"][-1]) == ((0, 0), (5 * 24 * 60, 0))


def test_no_table_gives_no_curve():
    assert describe_scene(problem(call("A")), plan())["tide"] == []


def test_a_long_plan_of_many_drafts_has_each_ones_windows_only_near_its_calls():
    calls = [call(f"C{n}", eta=72 * n, draft_m=12 + n / 100) for n in range(100)]
    stays = [stay(f"C{n}", 72 * n + 6, 72 * n + 18) for n in range(100)]
    scene = describe_scene(tidal_problem(*calls, tide=tide(days=310)), plan(*stays))
    windows = scene["deep_drafts"][50]["windows"]
    high_waters = [(first + last) / 120 - 72 * 50 for first, last in windows]
    assert high_waters == [-18, -6, 6, 18, 30, 42]
