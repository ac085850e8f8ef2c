// What Streamlit leaves to the browser. It runs once for each load of the dashboard.
if (!window.osiIsSetUp) {
  window.osiIsSetUp = true;

  // Streamlit adds to the history whenever the address changes. Only another page should.
  const push = history.pushState.bind(history);
  history.pushState = (state, title, address) => {
    const isAnotherPage = new URL(address, location.href).pathname !== location.pathname;
    return isAnotherPage ? push(state, title, address) : history.replaceState(state, title, address);
  };

  // On a narrow screen the menu lies over the page, and a link would leave it there.
  window.addEventListener("click", (event) => {
    if (768 > window.innerWidth && event.target.closest(".st-key-osi-menu a")) {
      document.querySelector('[data-testid="stSidebarCollapseButton"] button')?.click();
    }
  });

  // A page can be redrawn between the two halves of a double click, and the second half would
  // then act on whatever button has taken the first one's place.
  const DOUBLE_CLICK_MS = 500;
  let last = null;
  const dropSecondClick = (event) => {
    const isByPointer = event.detail > 0;
    const isOnAButton = isByPointer && event.target.closest('[data-testid="stButton"] button');
    const isSoon = last && DOUBLE_CLICK_MS > event.timeStamp - last.timeStamp;
    const isNear = last && 5 > Math.hypot(event.clientX - last.clientX, event.clientY - last.clientY);
    last = isOnAButton ? event : null;
    if (isOnAButton && (event.detail > 1 || (isSoon && isNear))) event.stopImmediatePropagation();
  };
  window.addEventListener("input", () => (last = null), true);
  window.addEventListener("click", dropSecondClick, true);
}
