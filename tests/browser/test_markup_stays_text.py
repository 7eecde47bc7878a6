"""Markup in a name is shown as it was typed, in every page and chart that shows the name."""

from playwright.sync_api import expect

from tests.browser.planner import (
    box,
    drag,
    open_plans,
    open_tab,
    press,
    start_run,
    stored,
    submit_dialog,
    wait_for_plan,
)
from tests.builders import berth, call, period, quay, tidal_problem

VESSEL = '<a href="/planted"><b>V</b></a> %{x} &amp;'
OTHER = '</script><img src="/planted">'


def marked_up_problem():
    crane, quay_id = f"C{OTHER}", f"Q{OTHER}"
    plain = tidal_problem(
        call("A", vessel=VESSEL, line=OTHER, length_m=400, draft_m=12, eta=3),
        call("B", vessel=f"{VESSEL} II", length_m=400, eta=4),
        quays=[quay(quay_id, cranes=[{"id": crane}], berths=[berth(OTHER, 0, 600)])],
        closures=[period(0, 2, quay=quay_id, reason=OTHER)],
        channel_closures=[period(0, 1, reason=OTHER)],
        outages=[period(0, 2, crane=crane, reason=OTHER)],
    )
    return plain.replace(terminal=plain.terminal.replace(name=OTHER))


def shows_as_text(page, where, words=VESSEL):
    expect(page.locator(where).first).to_contain_text(words)
    # A link in a Plotly label is an SVG one, whose href has a namespace.
    expect(page.locator('[*|href="/planted"], [src="/planted"]')).to_have_count(0)


def hover_shows_as_text(page, figure, words):
    """Hovers over the first point of the figure's first trace that speaks of those words."""
    page.locator(figure).evaluate(
        """figure => {
            const texts = figure.data.map((one) => [].concat(one.hovertext ?? one.text ?? []));
            const curveNumber = texts.findIndex(([first]) => first?.includes("&gt;V&lt;"));
            const { xaxis = "x", yaxis = "y" } = figure.data[curveNumber];
            Plotly.Fx.hover(figure, [{ curveNumber, pointNumber: 0 }], xaxis + yaxis);
        }"""
    )
    shows_as_text(page, f"{figure} .hoverlayer", words)


def check_the_plans_views(page):
    shows_as_text(page, "#berth-chart")
    shows_as_text(page, "#berth-chart .ruler", OTHER)
    shows_as_text(page, "#berth-chart .closure", OTHER)
    shows_as_text(page, "#chart-key", OTHER)
    hover_shows_as_text(page, "#berth-chart .js-plotly-plot", VESSEL)
    box(page, "B").hover()
    shows_as_text(page, ".tooltip")
    open_tab(page, "Cranes")
    shows_as_text(page, "#crane-chart .barlayer")
    shows_as_text(page, "#crane-chart .yaxislayer-above", OTHER)
    hover_shows_as_text(page, "#crane-chart", VESSEL)
    open_tab(page, "Calls")
    shows_as_text(page, "#calls-view")
    open_tab(page, "Berth chart")


def test_markup_in_names_stays_text(page, live_server):
    open_plans(page, live_server, marked_up_problem(), method="fcfs")
    run = stored(page)
    check_the_plans_views(page)
    open_tab(page, "Stress test")
    press(page, "Run the stress test")
    shows_as_text(page, "#stress-report")
    press(page, "Replan…")
    shows_as_text(page, "#replan-calls")
    press(page, "Cancel")

    press(page, "Adjust and publish")
    wait_for_plan(page, "drafts")
    drag(page, "B", onto="A")
    for part in ("#fault-list", "#last-change", "#call-chooser"):
        shows_as_text(page, part)
    open_tab(page, "Compare")
    page.get_by_label("Compare this plan with").select_option(index=1)
    shows_as_text(page, "#comparison")
    shows_as_text(page, "#berth-chart .outline")
    press(page, "Undo")
    expect(page.locator("#valid")).to_be_visible()
    press(page, "Publish…")
    page.get_by_label("Note").fill(VESSEL)
    submit_dialog(page)

    wait_for_plan(page, "versions")
    shows_as_text(page, "#history-panel")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    shows_as_text(page, "#paper header")
    shows_as_text(page, "#paper .berth-chart")

    terminal = f"/terminals/{run['terminal_id']}"
    for path in ("/", terminal, f"{terminal}/edit", f"{terminal}/plans", "/log"):
        page.goto(path)
        shows_as_text(page, "body", OTHER)
    page.goto(f"/schedules/{run['schedule_id']}")
    wait_for_plan(page, "schedules")
    shows_as_text(page, "#berth-chart")
    page.get_by_role("link", name="Calls and outages").first.click()
    page.wait_for_url("**?tables")
    shows_as_text(page, "body", OTHER)
    assert VESSEL in page.locator("input").evaluate_all("all => all.map((each) => each.value)")


def test_markup_stays_text_in_the_reason_why_a_run_failed(page, live_server):
    too_long = tidal_problem(call("A", vessel=VESSEL, length_m=900))
    page.goto(start_run(page, live_server, too_long))
    expect(page.locator("h1")).to_have_text("No plan was found")
    shows_as_text(page, ".notice.error")
