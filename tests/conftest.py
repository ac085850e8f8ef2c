import gc
import os
import pickle
import shutil
import sqlite3
from contextlib import ExitStack, closing, contextmanager
from itertools import takewhile

import pytest
from filelock import FileLock

from flows.runtime.server import LOOPBACK, free_port, own_server
from model.solve.planner import plan_language
from tests.in_memory import as_the_warehouse, renew
from tests.support import TWO_LANGUAGES, processes_using, running_dashboard, write_extract
from warehouse import database
from warehouse.follow_up import first_plan_request
from warehouse.home import warehouse_path
from warehouse.reading.extract import read_extract
from warehouse.request import plan_request
from warehouse.samples import THESIS
from warehouse.store import store_run

pytest.register_assert_rewrite("tests.flows.faults")

# The developer's own server, cluster and warehouse are none of the tests' business.
for name in [n for n in os.environ if n.startswith("OSI_") or n.startswith("PREFECT_API")]:
    if name != "OSI_REQUIRE_BROWSER":
        del os.environ[name]


# Whatever uses one of these, however indirectly, is too slow for `make test-quick`.
SLOW_FIXTURES = {"shared_server", "tidy_home", "page", "thesis_reports"}


def pytest_itemcollected(item):
    if SLOW_FIXTURES.intersection(item.fixturenames):
        item.add_marker(pytest.mark.slow)


def pytest_collection_modifyitems(items):
    """The model's last files are short, so neither worker waits long for the other at the end."""
    items.sort(key=lambda item: item.nodeid.startswith("tests/model/"))


class Services(ExitStack):
    """What the tests share. Each is started when it is first needed, or needed again."""

    def __init__(self):
        super().__init__()
        self.running = {}

    def get(self, start, *arguments):
        if start not in self.running:
            self.running[start] = self.enter_context(start(*arguments))
            self.callback(self.running.pop, start)
        return self.running[start]


SERVICES = Services()
AFTER_THE_SERVICES = pytest.StashKey[bool]()


def pytest_runtest_setup(item):
    if item.stash.get(AFTER_THE_SERVICES, False):
        SERVICES.close()  # even an idle Prefect server takes a share of a core


def pytest_sessionfinish():
    SERVICES.close()


def pytest_collection_finish(session):
    for item in takewhile(lambda i: "shared_server" not in i.fixturenames, session.items[::-1]):
        item.stash[AFTER_THE_SERVICES] = True
    gc.freeze()  # or each full collection searches Prefect, Pyomo and Streamlit for garbage


@pytest.fixture
def home(tmp_path, monkeypatch):
    folder = tmp_path / "home"
    monkeypatch.setenv("OSI_HOME", str(folder))
    return folder


@pytest.fixture(scope="session")
def shared_database():
    with database.in_memory() as db:
        yield db


@pytest.fixture
def in_memory(home, shared_database):
    renew(shared_database)
    with as_the_warehouse(shared_database):
        yield


@pytest.fixture
def tidy_home(home):
    """For tests that start processes: a failure must not leave them running."""
    yield home
    for process in processes_using(home):
        process.kill()


@pytest.fixture
def small(tmp_path, home):
    return write_extract(tmp_path / "small", TWO_LANGUAGES, manual_totals=[("Dutch", 10, "")])


@pytest.fixture(scope="session")
def thesis_reports(tmp_path_factory, worker_id):
    """Each language of the thesis as it is planned, by whichever worker first needs it."""
    own = tmp_path_factory.getbasetemp()
    file = (own if worker_id == "master" else own.parent) / "thesis.pickle"
    with FileLock(file.with_suffix(".lock")):
        if not file.exists():
            jobs = plan_request(read_extract(THESIS)).jobs
            file.write_bytes(pickle.dumps({j.problem.language: plan_language(j) for j in jobs}))
    return pickle.loads(file.read_bytes())


@pytest.fixture(scope="session")
def thesis_warehouse(tmp_path_factory, thesis_reports):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("OSI_HOME", str(tmp_path_factory.mktemp("thesis")))
        store_run(first_plan_request(read_extract(THESIS)), thesis_reports.values(), seconds=0)
        return warehouse_path()


@pytest.fixture
def thesis(home, thesis_warehouse):
    """The number of a stored plan of the thesis's extract."""
    home.mkdir(exist_ok=True)
    shutil.copy(thesis_warehouse, warehouse_path())
    return 1


@contextmanager
def prefect_server(tmp_path_factory):
    port, before = free_port(), dict(os.environ)
    os.environ["OSI_HOME"] = str(tmp_path_factory.mktemp("server") / "an odd %20 home")
    with own_server(port, lasting=False, meanwhile=lambda: None):
        prefect_home = os.environ["PREFECT_HOME"]
        os.environ.clear()
        os.environ.update(before)
        yield {"PREFECT_API_URL": f"http://{LOOPBACK}:{port}/api", "PREFECT_HOME": prefect_home}


@pytest.fixture(scope="module")
def shared_server(tmp_path_factory):
    return SERVICES.get(prefect_server, tmp_path_factory)


@pytest.fixture
def copy_prefect_database(shared_server):
    """Spares a test's own server the seconds that it takes to set one up."""

    def copy(home):
        (home / "prefect").mkdir(parents=True)
        with (
            closing(sqlite3.connect(f"{shared_server['PREFECT_HOME']}/prefect.db")) as ready,
            closing(sqlite3.connect(home / "prefect" / "prefect.db")) as new,
        ):
            ready.backup(new)

    return copy


@pytest.fixture
def server(shared_server, tidy_home, monkeypatch):
    """A real Prefect server, named in the environment of every process that the test starts."""
    for name, value in shared_server.items():
        monkeypatch.setenv(name, value)
    return shared_server["PREFECT_API_URL"]


@contextmanager
def standby_of_a_dashboard(shared_server, tmp_path_factory):
    home = tmp_path_factory.mktemp("standby")
    with running_dashboard(env={**os.environ, **shared_server, "OSI_HOME": str(home)}):
        yield home / "standby"


@pytest.fixture(scope="module")
def shared_standby(shared_server, tmp_path_factory):
    return SERVICES.get(standby_of_a_dashboard, shared_server, tmp_path_factory)


@pytest.fixture
def standby(shared_standby, server, home):
    """Spares the test's commands and dashboards the seconds that it takes to import Prefect.

    A job works in its caller's home, so one standby can serve every test.
    """
    home.mkdir(exist_ok=True)
    (home / "standby").symlink_to(shared_standby)
