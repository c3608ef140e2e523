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
  pane.scrollTop = row.offsetTop - Math.max(0, pane.clientHeight - row.offsetHeight) / 2;
}

/**
 * @param {HTMLElement} stepper
 * @param {number} first
 */
function start(stepper, first) {
  /** @type {(selector: string) => HTMLElement[]} */
  const all = (selector) => Array.from(stepper.querySelectorAll(selector));
  const [[source], [pane], [counter], [code]] = [".source", ".steps", "output", ".running"].map(all);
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
    const { from, to, part } = rows[current].dataset;
    source.replaceChildren(
      element("span", text.slice(0, Number(from))),
      element("mark", text.slice(Number(from), Number(to))),
      text.slice(Number(to)),
    );
    const running = listings.find((listing) => listing.dataset.parts?.split(" ").includes(part || " "));
    if (code.classList.contains("whole")) {
      listings.forEach((listing) => listing.classList.toggle("lit", listing === running));
      if (running) centre(code, running);
    } else if (running) {
      listings.forEach((listing) => (listing.hidden = listing !== running));
    }
    slider.value = String(current);
    counter.textContent = `${current + 1} of ${rows.length}`;
    centre(pane, rows[current]);
    centre(source, all("mark")[0]);
  }

  /** @param {number} step */
  function move(step) {
    show(step);
    stepper.dispatchEvent(new CustomEvent("step", { bubbles: true, detail: current }));
  }

  stepper.addEventListener("keydown", (event) => {
    /** @type {Record<string, number | undefined>} */
    const targets = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: last };
    const target = targets[event.key];
    if (target === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    move(target);
  });
  for (const button of all("button")) {
    button.addEventListener("click", () => move(current + Number(button.dataset.move)));
  }
  rows.forEach((row, index) => row.addEventListener("click", () => move(index)));
  slider.addEventListener("input", () => move(Number(slider.value)));

  slider.max = String(last);
  all(".controls")[0].hidden = false;
  stepper.classList.add("live");
  show(first);
}

/**
 * Starts the traces and pictures in a part of the page. The live book calls this on each answer.
 * @param {ParentNode} root
 * @param {number} step Where a trace starts. Each move from there fires a "step" event.
 */
function startFigures(root, step) {
  root.querySelectorAll(".stepper").forEach((stepper) => start(/** @type {HTMLElement} */ (stepper), step));
  // A picture that is wider than its frame has its root near the middle.
  for (const frame of root.querySelectorAll(".trees .scroll")) {
    const tree = /** @type {SVGSVGElement} */ (frame.firstElementChild);
    tree.style.setProperty("--width", `${tree.getAttribute("width")}px`);
    frame.scrollLeft = (frame.scrollWidth - frame.clientWidth) / 2;
  }
}

startFigures(document, 0);

const menu = document.querySelector(".menu");
menu?.querySelector("nav")?.addEventListener("click", () => menu.removeAttribute("open"));
