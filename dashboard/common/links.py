"""The menu, and links from one page to the next step on another."""

from collections.abc import Mapping, Sequence

import streamlit as st
from streamlit import Page

SAVINGS = "screens/savings/savings_page.py"
COSTS = "screens/costs.py"
DATA = "screens/data/data_page.py"
RUNS = "screens/runs/runs_page.py"
SCHEDULE = "screens/schedule/schedule_page.py"
CALENDAR = "screens/quarter.py"
OFFICE = "screens/office.py"
WHAT_IF = "screens/what_if.py"


def to(page: str, label: str, primary: bool = False, **address: object) -> None:
    """The label is Markdown, so it must hold no text of a user's."""
    query = {name: str(value) for name, value in address.items()}
    with st.container(key=f"osi-next {label} {query}" if primary else None, width="content"):
        st.page_link(page, label=label, query_params=query)


def menu(groups: Mapping[str, Sequence[Page]]) -> None:
    """Streamlit's own menu, once it has groups, is a list that screen readers cannot follow."""
    with st.container(key="osi-menu", gap=None):
        for name, pages in groups.items():
            st.html(f'<h2 class="osi-group">{name}</h2>')
            for page in pages:
                st.page_link(page, width="stretch")
