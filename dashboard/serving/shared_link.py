"""Bringing people back to the address at which they signed in. Streamlit sends them to the top."""

import re
from urllib.parse import quote, unquote

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from dashboard.common import access

COOKIE = "osi_link"
# One plain name after one slash, so that no browser can take it for another site.
_OWN_PAGE = re.compile(r"/([\w-]+/?)?(\?[!-~]{0,1000})?", re.ASCII)


class ReturnToLink:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_amended(message: Message) -> None:
            if message["type"] == "http.response.start":
                _amend(Request(scope), MutableHeaders(scope=message))
            await send(message)

        applies = scope["type"] == "http" and access.uses_sign_in()
        await self.app(scope, receive, send_amended if applies else send)


def _amend(request: Request, response: MutableHeaders) -> None:
    path = request.scope["path"]
    if path == "/oauth2callback":
        link = unquote(request.cookies.get(COOKIE, ""))
        signing_in = "state" in request.query_params  # a sign-out comes back here too
        if signing_in and response.get("location") == "/" and _OWN_PAGE.fullmatch(link):
            response["location"] = link
    elif path == "/auth/login":
        # The tab in which the button was pressed, unless a proxy has browsers withhold that.
        if tab := re.fullmatch("https?://[^/]+(/.+)", request.headers.get("referer", "")):
            _remember(tab[1], response)
    elif "text/html" in request.headers.get("accept", ""):
        query = request.scope["query_string"].decode("latin-1")
        _remember(f"{path}?{query}" if query else path, response)


def _remember(link: str, response: MutableHeaders) -> None:
    if _OWN_PAGE.fullmatch(link):
        carrier = Response()
        carrier.set_cookie(COOKIE, quote(link, safe=""), httponly=True, samesite="lax")
        response.append("set-cookie", carrier.headers["set-cookie"])
