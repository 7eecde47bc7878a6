from playwright.sync_api import expect


def test_a_route_can_be_tried_from_the_api_docs_under_the_security_policy(page):
    page.goto("/docs")
    page.get_by_text("Check Health").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"workers"')
