"""A page in headless Chromium, for tests: `from browser import chromium, page`.

Without a browser these tests skip, unless NLRI_REQUIRE_BROWSER is set: then they fail.
"""

import os
import shutil
from pathlib import Path

import pytest

# The shell has no windows to draw, and so opens a page several times as fast.
_SHELL = "chromium-headless-shell"
_PROGRAMS = (_SHELL, "chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
# Left to itself, the browser calls its maker's servers.
_QUIET = (
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--disable-gpu",
    "--no-first-run",
)


def _do_without(reason):
    if os.environ.get("NLRI_REQUIRE_BROWSER"):
        pytest.fail(f"{reason}, and NLRI_REQUIRE_BROWSER is set")
    pytest.skip(reason)


@pytest.fixture(scope="module")
def chromium():
    """One for each module: Playwright cannot be started twice at once."""
    try:
        from playwright.sync_api import Error, sync_playwright
    except ImportError:
        _do_without("Playwright is not installed")
    with sync_playwright() as playwright:
        places = [*map(shutil.which, _PROGRAMS), playwright.chromium.executable_path]
        program = next((place for place in places if place and Path(place).exists()), None)
        if program is None:
            _do_without("no Chromium was found (run: playwright install chromium)")
        try:
            browser = playwright.chromium.launch(executable_path=program, args=_QUIET)
        except Error as error:
            _do_without(f"{program} does not start: {error.message.splitlines()[0]}")
        yield browser
        browser.close()


@pytest.fixture
def page(chromium):
    """A fresh page. An uncaught error in one of its scripts fails the test."""
    context = chromium.new_context(viewport={"width": 1366, "height": 800})
    page = context.new_page()
    errors = []
    page.on("pageerror", errors.append)
    yield page
    context.close()
    assert not errors


def press(page, *keys):
    """Each key after the page has dealt with the one before."""
    for key in keys:
        page.keyboard.press(key)
        page.wait_for_selector("body:not([aria-busy])")
