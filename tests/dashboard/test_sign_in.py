"""Sign-in, against a small OpenID provider on loopback."""

import json
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

import pytest
from joserfc import jwt
from joserfc.jwk import RSAKey
from playwright.sync_api import expect

from dashboard.common import access
from dashboard.serving.launch import launch_settings
from flows.runtime.server import free_port
from model.faults import InputError
from tests.dashboard.pages import FOR_EDITORS, TITLES
from tests.support import osi, plan, select, what_if

KEY = RSAKey.generate_key(2048, {"kid": "test"})
SIGN_IN = """
[auth]
redirect_uri = "http://127.0.0.1:{port}/oauth2callback"
cookie_secret = "a-secret-that-is-used-only-in-this-test"
client_id = "osi"
client_secret = "test"
server_metadata_url = "{issuer}/metadata"

[osi]
editors = ["Editor@example.org"]
viewers = ["viewer@example.org"]
"""


class Provider(BaseHTTPRequestHandler):
    """Signs in whoever `server.claims` names, without asking."""

    def do_GET(self):
        issuer, url = self.server.issuer, urlsplit(self.path)
        if url.path == "/authorize":
            asked = dict(parse_qsl(url.query))
            self.server.nonce = asked["nonce"]
            answer = urlencode({"code": "1", "state": asked["state"]})
            self.send_response(302)
            self.send_header("Location", f"{asked['redirect_uri']}?{answer}")
            self.end_headers()
        elif url.path == "/keys":
            self.reply({"keys": [KEY.as_dict(private=False)]})
        else:
            endpoints = {
                "authorization_endpoint": "authorize",
                "token_endpoint": "token",
                "jwks_uri": "keys",
            }
            self.reply({"issuer": issuer} | {k: f"{issuer}/{v}" for k, v in endpoints.items()})

    def do_POST(self):
        self.rfile.read(int(self.headers["Content-Length"]))
        now, server = int(time.time()), self.server
        claims = {"iss": server.issuer, "aud": "osi", "sub": "1", "iat": now, "exp": now + 600}
        token = jwt.encode(
            {"alg": "RS256", "kid": "test"}, claims | {"nonce": server.nonce} | server.claims, KEY
        )
        self.reply({"access_token": "test", "token_type": "Bearer", "id_token": token})

    def reply(self, content):
        self.send_response(200)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(content).encode())


@pytest.fixture
def provider():
    with ThreadingHTTPServer(("127.0.0.1", 0), Provider) as server:
        server.issuer = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


def test_only_listed_editors_may_edit(page, standby, dashboard, provider, small, tmp_path):
    plan(small)
    port = free_port()
    (tmp_path / "sign-in.toml").write_text(SIGN_IN.format(port=port, issuer=provider.issuer))
    address = dashboard("--sign-in", tmp_path / "sign-in.toml", port=port)

    def sign_in(**claims):
        provider.claims = claims
        page.context.clear_cookies()
        page.goto(f"{address}/runs")
        expect(page.get_by_role("button", name="Sign in")).to_be_visible()
        expect(page.get_by_role("table")).to_have_count(0)
        page.get_by_role("button", name="Sign in").click()
        expect(page.get_by_role("button", name="Sign out")).to_be_visible()

    sign_in(email="editor@example.org", email_verified=False)
    expect(page.get_by_text("not on this dashboard's list")).to_be_visible()
    sign_in(email="viewer@example.org")
    expect(page.get_by_role("link", name="Runs")).to_be_visible()
    for name in FOR_EDITORS:
        expect(page.get_by_role("link", name=TITLES[name])).to_have_count(0)
    sign_in(email="editor@example.org")
    page.get_by_role("link", name="Runs").click()
    page.get_by_role("button", name="Publish run 1").click()
    page.get_by_role("button", name="Yes, publish").click()
    expect(page.get_by_text("This is the master schedule.")).to_be_visible()
    assert select("publications")[0]["published_by"] == "editor@example.org"


@pytest.mark.slow
def test_another_address_needs_a_guard(home, tmp_path):
    assert "--behind-proxy" in osi("dashboard", "--address", "0.0.0.0", expect=2).stderr
    (tmp_path / "empty.toml").touch()
    assert (
        "lacks redirect_uri"
        in osi("dashboard", "--sign-in", tmp_path / "empty.toml", expect=2).stderr
    )


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_sign_in_file_that_streamlit_could_not_read(home, tmp_path, encoding):
    (tmp_path / "s.toml").write_text("# Noël\n[auth]\n", encoding=encoding)
    refused = osi("dashboard", "--sign-in", tmp_path / "s.toml", expect=2)
    assert "Save it as UTF-8 without a byte-order mark" in refused.stderr


@pytest.fixture
def guarded(standby, dashboard, provider, tmp_path):
    """A dashboard whose sign-in lasts two hours. Its file is a link to one of another name."""
    port = free_port()
    text = SIGN_IN.format(port=port, issuer=provider.issuer) + "sign_in_hours = 2"
    (tmp_path / "secret").write_text(text)
    (tmp_path / "sign-in.toml").symlink_to(tmp_path / "secret")
    return dashboard("--sign-in", tmp_path / "sign-in.toml", port=port)


def test_a_link_survives_a_sign_in_that_lasts_its_time(page, guarded, provider, small):
    plan(small, "stages: [osi1]")
    what_if("name: the latest")
    link = f"{guarded}/language?run=1&language=Greek"

    def sign_in(**claims):
        provider.claims = claims
        page.get_by_role("button", name="Sign in").click()

    page.goto(link)
    sign_in(email="viewer@example.org", iat=int(time.time()) - 2 * 3600)
    expect(page.get_by_text("A sign-in lasts 2 hours. Yours has ended.")).to_be_visible()
    sign_in(email="viewer@example.org", iat=int(time.time()) - 3600)
    expect(page.get_by_role("heading", name="Language", exact=True)).to_be_visible()
    expect(page.get_by_role("combobox", name="Language")).to_have_value("Greek")
    assert page.url == link
    page.get_by_role("button", name="Sign out").click()
    sign_in(name="No Address")
    expect(page.get_by_text("provider sent no e-mail address")).to_be_visible()


@pytest.mark.parametrize(
    ("name", "line", "message"),
    [
        ("sign-in.conf", "", "Rename it to sign-in.toml"),
        ("sign-in.TOML", "", "must end in .toml"),
        *(
            ("s.toml", f"sign_in_hours = {n}", "above 0")
            for n in ("0", "721", "'8'", "true", "nan")
        ),
    ],
)
def test_a_sign_in_file_that_would_fail_later_is_refused(home, tmp_path, name, line, message):
    (tmp_path / name).write_text(SIGN_IN + line)
    with pytest.raises(InputError, match=message):
        launch_settings("127.0.0.1", 8501, False, tmp_path / name, False)


@pytest.mark.parametrize(("hours_ago", "allowed"), [(7.9, True), (8.1, False)])
def test_an_open_dialog_cannot_edit_once_the_time_is_up(monkeypatch, hours_ago, allowed):
    user = {"is_logged_in": True, "email": "a@example.org", "iat": time.time() - hours_ago * 3600}
    monkeypatch.setenv("OSI_DASHBOARD_SIGN_IN", "1")
    monkeypatch.setattr(access.st, "user", user)
    monkeypatch.setattr(access.st, "secrets", {"osi": {"editors": ["a@example.org"]}})
    assert access.may_edit() is allowed
