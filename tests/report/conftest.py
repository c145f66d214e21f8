import shutil

import pytest
from playwright.sync_api import sync_playwright

from spacy_unseg.report import render

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        pytest.skip(f"no browser on PATH: install one of {', '.join(names)}")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def show(browser, tmp_path):
    """Open a report, or its data, offline. It must log no error and ask for nothing but itself."""
    contexts = {name: browser.new_context(offline=True, locale=name) for name in ("en", "zh-TW")}
    faults, requests = [], []
    path = tmp_path / "report.html"

    def show(data, width=1200, locale="en"):
        path.write_text(data if isinstance(data, str) else render(data), encoding="utf-8")
        page = contexts[locale].new_page()
        page.set_viewport_size({"width": width, "height": 800})
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: faults.append(message.text))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(path.as_uri())
        return page

    yield show
    for context in contexts.values():
        context.close()
    assert faults == []
    assert set(requests) == {path.as_uri()}
