"""What OSI adds to Streamlit's server."""

import asyncio
import os
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from urllib.parse import quote

import httpx
import pytest
from starlette.responses import RedirectResponse

from dashboard.serving.launch import SIGN_IN, launch_settings
from dashboard.serving.shared_link import COOKIE, ReturnToLink
from flows.runtime.processes import running
from flows.runtime.server import answers, free_port, wait_until

# Streamlit, with every way out recorded and refused. It takes its address for 0.0.0.0, as that
# decides whether it looks itself up, but listens on loopback.
SEALED_STREAMLIT = """
import sys
import requests
from streamlit.web import cli
from streamlit.web.server.starlette import starlette_server

def refuse(where):
    print("REACHED FOR", where, flush=True)
    raise OSError("Refused by the test.")

def audit(event, details):
    if event in ("socket.connect", "socket.sendto", "socket.getaddrinfo", "socket.gethostbyname"):
        if "127.0.0.1" not in str(details[0] if "get" in event else details[1]):
            refuse(details)

sys.addaudithook(audit)
requests.get = requests.post = lambda url, **_: refuse(url)
bind = starlette_server._bind_socket
starlette_server._bind_socket = lambda _address, *rest: bind("127.0.0.1", *rest)
cli.main(prog_name="streamlit")
"""


@pytest.mark.slow
@pytest.mark.parametrize(("script", "looks_up"), [("server.py", False), ("app.py", True)])
def test_nothing_outside_is_asked_for_this_machines_address(home, tmp_path, script, looks_up):
    """Served plainly, app.py shows that the test sees Streamlit's look-ups."""
    (tmp_path / "sealed.py").write_text(SEALED_STREAMLIT)
    launch = launch_settings("0.0.0.0", free_port(), False, None, behind_proxy=True)
    arguments = [argument.replace("server.py", script) for argument in launch.arguments]
    paths = os.pathsep.join(filter(None, (str(tmp_path), os.environ.get("PYTHONPATH"))))
    log, environment = tmp_path / "log", launch.environment | {"PYTHONPATH": paths}
    with running("sealed", arguments, log, environment) as process:
        wait_until(lambda: answers(launch.port, "/_stcore/health"), process, log)
        connection = HTTPConnection("127.0.0.1", launch.port)
        handshake = {
            "Connection": "Upgrade",
            "Upgrade": "websocket",
            "Sec-WebSocket-Key": "A" * 22 + "==",
            "Sec-WebSocket-Version": "13",
            "Origin": "http://another.example",
        }
        connection.request("GET", "/_stcore/stream", headers=handshake)
        assert connection.getresponse().status == 403
        connection.close()
    assert ("REACHED FOR" in log.read_text()) is looks_up


@pytest.fixture
def browser(monkeypatch):
    """In this process, before a stand-in for Streamlit that sends everyone to the top."""
    monkeypatch.setenv(SIGN_IN, "1")

    async def streamlit(scope, receive, send):
        await RedirectResponse("/")(scope, receive, send)

    transport = httpx.ASGITransport(ReturnToLink(streamlit))
    client = httpx.AsyncClient(transport=transport, base_url="http://testserver")

    def get(url, **headers):
        with ThreadPoolExecutor(1) as thread:  # Playwright may own this thread's event loop
            return thread.submit(asyncio.run, client.get(url, headers=headers)).result()

    return get


def lands_at(browser, **headers):
    return browser("/oauth2callback?state=1", **headers).headers["location"]


def test_the_link_is_that_of_the_tab_or_else_the_last_one_opened(browser):
    link = "/any-new_page?run=2&language=Fran%C3%A7ais+%26+co"
    browser(link, accept="text/html")
    browser("/favicon", accept="image/png")
    browser("/auth/login", referer="http://testserver/")
    assert lands_at(browser) == link
    browser("/auth/login", referer="http://testserver/runs?run=3")
    assert lands_at(browser) == "/runs?run=3"
    assert browser("/oauth2callback").headers["location"] == "/"


@pytest.mark.parametrize(
    "link",
    ["//another.example", "/\\another.example", "https://another.example", "/\t/a", "/auth/logout"],
)
def test_a_sign_in_ends_only_at_a_page_of_this_site(browser, link):
    assert lands_at(browser, cookie=f"{COOKIE}={quote(link, safe='')}") == "/"
