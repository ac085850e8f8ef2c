// What Streamlit leaves to the browser. It runs once for each load of the dashboard.
if (!window.osiIsSetUp) {
  window.osiIsSetUp = true;

  // Streamlit adds to the history whenever the address changes. Only another page should.
  const push = history.pushState.bind(history);
  history.pushState = (state, title, address) => {
    const isAnotherPage = new URL(address, location.href).pathname !== location.pathname;
    return isAnotherPage ? push(state, title, address) : history.replaceState(state, title, address);
  };

  // A page can be redrawn between the two halves of a double click, and the second half would
  // then act on whatever button has taken the first one's place.
  const DOUBLE_CLICK_MS = 500;
  let last = { time: -Infinity, x: 0, y: 0 };
  const dropSecondClick = (event) => {
    const isByPointer = event.detail > 0;
    if (!isByPointer || !event.target.closest('[data-testid="stButton"] button')) return;
    const isSoon = DOUBLE_CLICK_MS > event.timeStamp - last.time;
    const isNear = 5 > Math.hypot(event.clientX - last.x, event.clientY - last.y);
    last = { time: event.timeStamp, x: event.clientX, y: event.clientY };
    if (event.detail > 1 || (isSoon && isNear)) event.stopImmediatePropagation();
  };
  window.addEventListener("click", dropSecondClick, true);
}
