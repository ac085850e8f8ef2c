"""The dashboard's entry point: sign-in, style and navigation."""

from pathlib import Path

import streamlit as st

from dashboard.common import access, blocks
from dashboard.common.quarterly_notice import show_quarterly_failure
from dashboard.jobs.job_panel import PageIsTakenError
from model.faults import InputError
from warehouse.errors import OperationError

st.set_page_config(page_title="OSI master scheduling", layout="wide")
st.html(Path(__file__).with_name("style.css"))
access.require_viewer()

# Not in a folder named `pages`: Streamlit would serve those without passing through this file.
pages = [
    st.Page("screens/savings/savings_page.py", title="Savings", default=True),
    st.Page("screens/language.py", title="Language"),
    st.Page("screens/costs.py", title="Costs"),
    st.Page("screens/schedule/schedule_page.py", title="Schedule", url_path="schedule"),
    st.Page("screens/quarter.py", title="Calendar", url_path="calendar"),
    st.Page("screens/what_if.py", title="What-if", url_path="what-if"),
    st.Page("screens/runs/runs_page.py", title="Runs", url_path="runs"),
]
if access.may_edit():
    pages.append(st.Page("screens/office.py", title="Office"))
    pages.append(st.Page("screens/data/data_page.py", title="Data", url_path="data"))
show_quarterly_failure()
try:
    st.navigation(pages, position="top").run()
except PageIsTakenError:
    pass
except (OperationError, InputError) as error:
    blocks.callout(*str(error).splitlines(), tone="warn")
if access.uses_sign_in():
    st.divider()
    blocks.text(f"Signed in as {access.user_name()}", quiet=True)
    st.button("Sign out", on_click=st.logout)
