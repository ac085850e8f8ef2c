"""How the dashboard is started, and who may reach it."""

import ipaddress
import tomllib
from dataclasses import dataclass
from pathlib import Path

from model.faults import Place, refusal
from warehouse.home import osi_home

READ_ONLY = "OSI_DASHBOARD_READ_ONLY"
SIGN_IN = "OSI_DASHBOARD_SIGN_IN"
SIGN_IN_HOURS = 8  # unless the sign-in file says otherwise
_MOST_HOURS = 720  # the life of Streamlit's cookie
_AUTH_KEYS = ("redirect_uri", "cookie_secret", "client_id", "client_secret", "server_metadata_url")


@dataclass(frozen=True)
class Launch:
    host: str  # at which this machine reaches it
    port: int
    arguments: list[str]  # of `streamlit`
    environment: dict[str, str]

    @property
    def url(self) -> str:
        return f"http://{f'[{self.host}]' if ':' in self.host else self.host}:{self.port}"


def _is_loopback(address: str) -> bool:
    try:
        return ipaddress.ip_address(address).is_loopback
    except ValueError:
        return address == "localhost"


def launch_settings(
    address: str, port: int, read_only: bool, sign_in: Path | None, behind_proxy: bool
) -> Launch:
    guarded = bool(sign_in or behind_proxy)
    if not guarded and not _is_loopback(address):
        raise refusal(
            f"On '{address}', anyone who can reach this machine could open the dashboard.",
            "Add --sign-in FILE, or --behind-proxy if a proxy decides who gets in.",
        )
    host = {"0.0.0.0": "127.0.0.1", "": "127.0.0.1", "::": "::1"}.get(address, address)
    app = Path(__file__).parents[1] / "server.py"
    arguments = ["run", str(app), f"--server.address={address}", f"--server.port={port}"]
    # The welcome would ask outside hosts for this machine's addresses, before server.py is read.
    arguments.append("--logger.hideWelcomeMessage=true")
    if sign_in:
        _check_sign_in(sign_in)
        arguments.append(f"--secrets.files={_named_toml(sign_in)}")
    if not guarded:
        # Otherwise a web page could reach it through a name of its own that points to loopback.
        arguments += [f"--server.allowedHosts={name}" for name in {host, "localhost", "127.0.0.1"}]
    switches = {READ_ONLY: "1" if read_only else "", SIGN_IN: "1" if sign_in else ""}
    return Launch(host, port, arguments, {"OSI_HOME": str(osi_home()), **switches})


def _named_toml(file: Path) -> Path:
    """Streamlit goes by the name. Of a link and its target, either may be the one that has it."""
    for path in (file.absolute(), file.resolve()):
        if path.name.endswith(".toml"):
            return path
    message = "The sign-in file's name must end in .toml, in small letters."
    raise refusal(message, f"Rename it to {file.stem}.toml.", Place(str(file)))


def _check_sign_in(file: Path) -> None:
    place, example = Place(str(file)), "docs/access.md has an example."
    try:
        text = file.read_bytes().decode(errors="replace")
        # Streamlit reads the file itself, and takes nothing else.
        if "\N{BYTE ORDER MARK}" in text or "\N{REPLACEMENT CHARACTER}" in text:
            message = "The sign-in file is not plain UTF-8."
            raise refusal(message, "Save it as UTF-8 without a byte-order mark.", place)
        content = tomllib.loads(text)
    except (OSError, tomllib.TOMLDecodeError) as error:
        raise refusal(f"The sign-in file cannot be read ({error}).", example, place) from None
    auth, osi = (part if isinstance(part := content.get(n), dict) else {} for n in ("auth", "osi"))
    if missing := [key for key in _AUTH_KEYS if not auth.get(key)]:
        raise refusal(f"The [auth] section lacks {', '.join(missing)}.", example, place)
    for people in (osi.get("editors"), osi.get("viewers", [])):
        if not isinstance(people, list) or not all(isinstance(email, str) for email in people):
            message = "Under [osi], editors (and viewers, if given) must list e-mail addresses."
            raise refusal(message, example, place)
    hours = osi.get("sign_in_hours", SIGN_IN_HOURS)
    if type(hours) not in (int, float) or not 0 < hours <= _MOST_HOURS:
        message = f"Under [osi], sign_in_hours must be a number above 0, up to {_MOST_HOURS}."
        raise refusal(message, example, place)
