"""Chromium at the size of a planner's laptop, pointed at the live server."""

import shutil

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from tests.servers import unavailable

LAPTOP = {"width": 1366, "height": 768}
# Chromium logs every refusal, and pages are meant to meet and explain those.
REFUSAL = "the server responded with a status of 4"

# Only a failing test waits this long, or one on a very busy machine.
PATIENCE_MS = 90_000

expect.set_options(timeout=PATIENCE_MS)


# Playwright keeps an event loop running, which must not outlast the tests that use it.
@pytest.fixture(scope="module")
def browser():
    on_path = shutil.which("chromium") or shutil.which("chromium-browser")
    with sync_playwright() as playwright:
        try:
            chromium = playwright.chromium.launch(executable_path=on_path)
        except Error:
            unavailable("needs Chromium on PATH, or `playwright install chromium`")
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser, live_server):
    """Fails its test on any script error or console error, CSP violations among them."""
    # A zone that no test terminal has, so that a time shown in the browser's own zone is caught.
    context = browser.new_context(
        base_url=live_server.url, viewport=LAPTOP, timezone_id="America/Lima"
    )
    context.set_default_timeout(PATIENCE_MS)
    errors = []

    def note(message):
        is_missing_asset = "/static/" in message.location["url"]
        if message.type == "error" and (REFUSAL not in message.text or is_missing_asset):
            errors.append(f"{message.text} at {message.location['url']}")

    context.on("console", note)
    context.on("weberror", lambda event: errors.append(event.error.stack))
    yield context.new_page()
    context.close()
    assert errors == []
