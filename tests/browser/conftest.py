import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.processes import Site

PROGRAMS = ("chromium-headless-shell", "chromium", "chromium-browser", "chrome")  # quickest first
CHROMIUM = next(filter(None, map(shutil.which, PROGRAMS)), None)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]

expect.set_options(timeout=120_000)


@pytest.fixture(scope="module")
def browser():
    if CHROMIUM is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs Chromium on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with Site(tmp_path_factory.mktemp("site"), demo=True, workers=2) as site:
        site.wait_for_workers()
        yield site


@pytest.fixture
def open_page(browser, site):
    """Opens pages that fail the test on a console error or on a request to another host."""
    faults, contexts = [], []

    def open_page(path="/", **options):
        known = (site.url, "data:", *getattr(site, "neighbours", ()))
        contexts.append(browser.new_context(base_url=site.url, **options))
        page = contexts[-1].new_page()
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", lambda r: r.url.startswith(known) or faults.append(r.url))
        page.goto(path)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []
