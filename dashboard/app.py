"""The dashboard's entry point: sign-in, style and navigation."""

from pathlib import Path

import streamlit as st

from dashboard.common import access, blocks, links, naming
from dashboard.common.quarterly_notice import mention_quarterly_failure
from dashboard.jobs.job_panel import PageIsTakenError
from model.faults import InputError
from warehouse.errors import OperationError

HERE = Path(__file__).parent

st.set_page_config(page_title="OSI master scheduling", layout="wide", initial_sidebar_state=210)
st.html(HERE / "style.css")
blocks.script((HERE / "browser.js").read_text(encoding="utf-8"), naming.script_to_remember())
access.require_viewer()

# Not in a folder named `pages`: Streamlit would serve those without passing through this file.
pages = {
    "Leadership": [
        st.Page("screens/savings/savings_page.py", title="Savings", default=True),
        st.Page("screens/costs.py", title="Costs"),
    ],
    "Scheduler": [
        st.Page("screens/this_week.py", title="This week", url_path="this-week"),
        st.Page("screens/data/data_page.py", title="Data", url_path="data"),
        st.Page("screens/runs/runs_page.py", title="Runs", url_path="runs"),
        st.Page("screens/schedule/schedule_page.py", title="Schedule", url_path="schedule"),
        st.Page("screens/quarter.py", title="Calendar", url_path="calendar"),
        st.Page("screens/office.py", title="Office"),
    ],
    "Analyst": [
        st.Page("screens/what_if.py", title="What-if", url_path="what-if"),
        st.Page("screens/language.py", title="Language"),
    ],
}
if not access.may_edit():
    for_editors = "This week", "Data", "Office"
    pages["Scheduler"] = [page for page in pages["Scheduler"] if page.title not in for_editors]
page = st.navigation(pages, position="hidden")
st.set_page_config(page_title=f"{page.title} | OSI")
with st.sidebar:
    links.menu(pages)
    mention_quarterly_failure()
    if access.uses_sign_in():
        blocks.text(f"Signed in as {access.user_name()}", quiet=True)
        st.button("Sign out", on_click=st.logout)
    elif access.may_edit():
        naming.ask("Working as")
try:
    page.run()
except PageIsTakenError:
    pass
except (OperationError, InputError) as error:
    blocks.callout(*str(error).splitlines(), tone="warn")
