import os
import shutil
import signal
from contextlib import ExitStack

import pytest
from playwright.sync_api import expect, sync_playwright

from dashboard.jobs import background
from flows.runtime.server import free_port
from tests.support import read_until, start_osi

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture
def page():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        assert not os.environ.get("OSI_REQUIRE_BROWSER"), "Chromium is required, and not on PATH."
        pytest.skip("Chromium is not on PATH, so the dashboard is not tested in a browser.")
    expect.set_options(timeout=90_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(90_000)
        requested = []
        page.on("request", lambda request: requested.append(request.url))
        yield page
        browser.close()
    assert [url for url in requested if url.startswith("http") and "//127.0.0.1:" not in url] == []


@pytest.fixture
def dashboard(server):
    """Starts `osi dashboard` with the given flags, and gives its address."""
    with ExitStack() as stack:

        def start(*flags, port=None):
            port = port or free_port()
            process = start_osi("dashboard", "--no-browser", "--port", port, *flags)
            stack.callback(process.wait, 20)
            stack.callback(process.send_signal, signal.SIGINT)
            read_until(process, "The dashboard is at")
            return f"http://127.0.0.1:{port}"

        yield start


@pytest.fixture
def started(monkeypatch):
    """The jobs that pages ask for, which are not run: each one's arguments and files."""
    jobs = []
    monkeypatch.setattr(background, "start", lambda *job: jobs.append(job[2:4]) or "0")
    return jobs
