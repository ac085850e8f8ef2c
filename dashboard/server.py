"""What `streamlit run` serves: the pages of app.py, with no outside look-ups."""

import socket
from pathlib import Path

import psutil
import streamlit as st
from starlette.middleware import Middleware
from streamlit import net_util

from dashboard.serving.shared_link import ReturnToLink


def _own_address() -> str | None:
    """Streamlit lets in pages of this origin, as behind a proxy that rewrites the host's name."""
    for interface in psutil.net_if_addrs().values():
        for found in interface:
            if found.family == socket.AF_INET and not found.address.startswith("127."):
                return found.address
    return None


# Streamlit turns to outside hosts for this machine's addresses whenever a page of another origin
# connects, and no setting stops that.
net_util.get_external_ip = net_util.get_internal_ip = _own_address  # type: ignore[assignment]

app = st.App(Path(__file__).with_name("app.py"), middleware=[Middleware(ReturnToLink)])
