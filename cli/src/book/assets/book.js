// Shows each trace a step at a time, and gives each file a Copy button. The book reads without
// this script: a trace is then a table.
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
  const heading = pane.querySelector("thead")?.offsetHeight ?? 0;
  pane.scrollTop = row.offsetTop - heading - Math.max(0, pane.clientHeight - heading - row.offsetHeight) / 2;
}

/**
 * The calls of a hand-written parser that are open at the last of `rows`, outermost first.
 * @param {HTMLElement[]} rows
 * @returns {string[]}
 */
function openCalls(rows) {
  const calls = [];
  for (const row of rows) {
    if (row.matches(".enter")) calls.push(row.querySelector("span")?.textContent ?? "");
    else if (row.matches(".return, .fail") && row !== rows.at(-1)) calls.pop();
  }
  return calls;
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
  const calls = stepper.matches("[data-by=hand]") ? element("ol", "") : null;
  let current = 0;

  /** @param {number} step */
  function show(step) {
    current = Math.max(0, Math.min(Math.trunc(step) || 0, last));
    rows.forEach((row, index) => {
      row.classList.toggle("later", index > current);
      row.ariaCurrent = index === current ? "step" : null;
    });
    const { from, to, parts = "" } = rows[current].dataset;
    source.replaceChildren(
      element("span", text.slice(0, Number(from))),
      element("mark", text.slice(Number(from), Number(to))),
      text.slice(Number(to)),
    );
    const wanted = parts.split(" ").filter(Boolean);
    const running = listings.filter((it) => it.dataset.parts?.split(" ").some((part) => wanted.includes(part)));
    if (code.classList.contains("whole")) {
      listings.forEach((listing) => listing.classList.toggle("lit", running.includes(listing)));
      if (running[0]) centre(code, running[0]);
    } else if (running[0]) {
      listings.forEach((listing) => (listing.hidden = listing !== running[0]));
    }
    calls?.replaceChildren(...openCalls(rows.slice(0, current + 1)).map((call) => element("li", call)));
    calls?.scrollTo(0, calls.scrollHeight);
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
  for (const button of all("[data-move]")) {
    button.addEventListener("click", () => move(current + Number(button.dataset.move)));
  }
  rows.forEach((row, index) => row.addEventListener("click", () => move(index)));
  slider.addEventListener("input", () => move(Number(slider.value)));

  // A row wraps anew when its pane changes width.
  new ResizeObserver(() => centre(pane, rows[current])).observe(pane);

  if (calls) {
    calls.className = "calls";
    calls.ariaLabel = "Open calls, outermost first";
    stepper.append(calls);
  }
  slider.max = String(last);
  all(".controls")[0].hidden = false;
  stepper.classList.add("live");
  show(first);
}

/**
 * @param {Element} code
 * @returns {HTMLElement} A button that copies its text.
 */
function copyButton(code) {
  const button = element("button", "Copy");
  button.className = "copy";
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText((code.textContent ?? "").replace(/\n?$/, "\n"));
      button.textContent = "Copied";
    } catch {
      getSelection()?.selectAllChildren(code);
      button.textContent = "Selected: press Ctrl-C";
    }
    setTimeout(() => (button.textContent = "Copy"), 2000);
  });
  return button;
}

/** @param {Element} element */
function middle(element) {
  const { left, right } = element.getBoundingClientRect();
  return (left + right) / 2;
}

/**
 * Starts the traces, files and pictures in a part of the page. The live book calls this on each answer.
 * @param {ParentNode} root
 * @param {number} step Where a trace starts. Each move from there fires a "step" event.
 */
function startFigures(root, step) {
  root.querySelectorAll(".stepper").forEach((stepper) => start(/** @type {HTMLElement} */ (stepper), step));
  for (const code of root.querySelectorAll(":is(.listing, .input):not(.running *, .output) > figcaption + pre")) {
    code.previousElementSibling?.append(copyButton(code));
  }
  // A picture that is wider than its frame shows a tree's root, or an automaton's first conflict.
  for (const frame of root.querySelectorAll(".scroll[role=img]")) {
    const picture = /** @type {SVGSVGElement} */ (frame.firstElementChild);
    picture.style.setProperty("--width", `${picture.getAttribute("width")}px`);
    const subject = picture.matches(".tree") ? picture : picture.querySelector("rect[stroke-width]");
    if (subject) frame.scrollLeft += middle(subject) - middle(frame);
  }
}

startFigures(document, 0);

const menu = document.querySelector(".menu");
menu?.querySelector("nav")?.addEventListener("click", () => menu.removeAttribute("open"));
