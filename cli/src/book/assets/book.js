// Shows each trace a step at a time. The book reads without this script: a trace is then a table.
"use strict";

/**
 * @param {string} name
 * @param {string} text
 * @returns {HTMLElement}
 */
function element(name, text) {
  const made = document.createElement(name);
  made.textContent = text;
  return made;
}

/**
 * Scrolls a pane, and never the page, so that a row is in its middle.
 * @param {HTMLElement} pane
 * @param {HTMLElement} row
 */
function centre(pane, row) {
  pane.scrollTop = row.offsetTop - (pane.clientHeight - row.offsetHeight) / 2;
}

/** @param {HTMLElement} stepper */
function start(stepper) {
  /** @type {(selector: string) => HTMLElement[]} */
  const all = (selector) => Array.from(stepper.querySelectorAll(selector));
  const [[source], [pane], [counter]] = [".source", ".steps", "output"].map(all);
  const slider = /** @type {HTMLInputElement} */ (all("input")[0]);
  const rows = all("tbody tr");
  const listings = all(".running > div");
  const text = source.textContent ?? "";
  const last = rows.length - 1;
  let current = 0;

  /** @param {number} step */
  function show(step) {
    current = Math.max(0, Math.min(step, last));
    rows.forEach((row, index) => {
      row.classList.toggle("later", index > current);
      row.ariaCurrent = index === current ? "step" : null;
    });
    const { from, to, function: running } = rows[current].dataset;
    source.replaceChildren(
      element("span", text.slice(0, Number(from))),
      element("mark", text.slice(Number(from), Number(to))),
      text.slice(Number(to)),
    );
    if (running) {
      listings.forEach((listing) => (listing.hidden = listing.dataset.function !== running));
    }
    slider.value = String(current);
    counter.textContent = `${current + 1} of ${rows.length}`;
    centre(pane, rows[current]);
  }

  stepper.addEventListener("keydown", (event) => {
    /** @type {Record<string, number | undefined>} */
    const targets = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: last };
    const target = targets[event.key];
    if (target === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    show(target);
  });
  for (const button of all("button")) {
    button.addEventListener("click", () => show(current + Number(button.dataset.move)));
  }
  rows.forEach((row, index) => row.addEventListener("click", () => show(index)));
  slider.addEventListener("input", () => show(Number(slider.value)));

  slider.max = String(last);
  all(".controls")[0].hidden = false;
  stepper.classList.add("live");
  show(0);
}

document.querySelectorAll(".stepper").forEach((stepper) => start(/** @type {HTMLElement} */ (stepper)));

// A picture that is wider than its frame has its root near the middle.
for (const frame of document.querySelectorAll(".trees .scroll")) {
  frame.scrollLeft = (frame.scrollWidth - frame.clientWidth) / 2;
}

const menu = document.querySelector(".menu");
menu?.querySelector("nav")?.addEventListener("click", () => menu.removeAttribute("open"));
