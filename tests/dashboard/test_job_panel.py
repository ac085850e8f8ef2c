"""A page that a flow has taken, and gives back."""

import time

from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from tests.dashboard.browsing import choose_question, unfold
from tests.support import plan


def hear_late_that_a_page_has_ended(browser):
    """As on a busy machine: the progress panel polls before the browser drops the old controls."""

    def pass_on(content):
        message = ForwardMsg.FromString(content)
        has_ended = message.HasField("script_finished")
        if has_ended and message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY:
            time.sleep(0.6)
        browser.send(content)

    browser.connect_to_server().on_message(pass_on)


def test_a_control_comes_back_meaning_what_it_shows(page, standby, dashboard, small):
    plan(small)
    page.route_web_socket("**/_stcore/stream", hear_late_that_a_page_has_ended)
    page.goto(f"{dashboard()}/what-if")
    choose_question(page, "Dates", "Close several weeks")
    sentence = page.get_by_text("no teaching in the weeks from")
    expect(sentence).to_be_visible()
    unfold(page, "What would a steadier staff cost?")
    page.get_by_role("button", name="Work out the trade-off").click()
    expect(page.get_by_role("columnheader", name="Extra allowed")).to_be_visible()
    expect(page.get_by_role("radio", name="Close several weeks")).to_be_checked(timeout=5000)
    expect(sentence).to_be_visible(timeout=5000)
