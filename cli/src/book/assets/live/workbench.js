// The workbench. Its state is all in the address: a control changes that, and `update` follows it.
// `startFigures` is in book.js.

import * as address from "./address.js";
import { asker } from "./ask.js";
import { shelf } from "./shelf.js";

/** @typedef {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} Field */

/** @type {(field: Field) => string} */
const usual = (field) => (field instanceof HTMLTextAreaElement ? field.defaultValue : "");

/** @type {(field: Field) => field is HTMLInputElement} */
const isTick = (field) => field.type === "checkbox";

const steps = () => address.get("steps").split(" ").filter(Boolean);

/**
 * Whether one edit has left less than half of a text, so that it is now another text.
 * @param {string} before
 * @param {string} after
 */
function isAnother(before, after) {
  const shorter = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shorter && before[start] === after[start]) start += 1;
  while (start + end < shorter && before.at(-1 - end) === after.at(-1 - end)) end += 1;
  return 2 * (start + end) < Math.max(before.length, after.length);
}

/** @param {HTMLElement} bench */
export function startWorkbench(bench) {
  /** @type {(selector: string) => any[]} */
  const all = (selector) => [...bench.querySelectorAll(selector)];
  /** @type {(selector: string) => HTMLElement} */
  const one = (selector) => all(selector)[0];
  /** @type {Field[]} */
  const fields = all("[name]");
  /** @type {HTMLButtonElement[]} */
  const tabs = all("[role=tab]");
  const grammar = /** @type {HTMLTextAreaElement} */ (one("#grammar"));

  const samples = /** @type {HTMLSelectElement} */ (one(".samples"));
  const replaced = shelf("grammars");

  /** @type {Record<string, string | undefined>} */
  const onShow = {};
  const ask = asker(bench, (answer) => {
    // While the grammar has a mistake, the last good views stay, faded and marked as out of date.
    bench.classList.toggle("failed", "failure" in answer);
    one(".stale div").innerHTML = answer.failure ?? "";
    for (const [part, html] of Object.entries({ failure: "", summary: "", ...answer })) {
      // A part that is the same keeps its scroll, and a screen reader does not say it again.
      if (onShow[part] === html) continue;
      one(`.${part}`).innerHTML = onShow[part] = html;
      startFigures(one(`.${part}`), Number(address.get("step")));
    }
  });

  function update() {
    if (address.get("grammar", usual(grammar)) !== grammar.value) keepGrammar();
    /** @type {import("./ask.js").Question} */
    const question = { about: "workbench", steps: steps().join(" "), seed: address.get("seed") };
    for (const field of fields) {
      const value = (question[field.name] = address.get(field.name, usual(field)));
      if (isTick(field)) field.checked = value !== "";
      else if (field.value !== value) field.value = value;
    }
    const chosen = tabs.find((tab) => tab.value === address.get("view")) ?? tabs[0];
    showTab(chosen);
    showSteps();
    one(".numbers").textContent = grammar.value.split("\n").map((_, index) => index + 1).join("\n");
    ask({ ...question, view: chosen.value });
  }

  /** The editor is about to get another grammar. One of the reader's own goes in the menu. */
  function keepGrammar() {
    const isSample = [...samples.options].some((option) => option.value.trim() === grammar.value.trim());
    if (isSample) return;
    replaced.keep(Object.fromEntries(fields.map((field) => [field.name, isTick(field) && !field.checked ? "" : field.value])));
    showReplaced();
  }

  function showReplaced() {
    const title = (/** @type {string} */ text) => text.trim().replace(/\s+/g, " ").slice(0, 40);
    const options = replaced.all().map((work, index) => new Option(title(work.grammar), String(index)));
    one(".earlier").replaceChildren(new Option("Your earlier grammars…", ""), ...options);
    one(".earlier").hidden = options.length === 0;
  }

  /** @param {HTMLButtonElement} chosen */
  function showTab(chosen) {
    for (const tab of tabs) {
      tab.ariaSelected = String(tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
    }
    one(".panel").setAttribute("aria-labelledby", chosen.id);
    all(".panel > [data-view]").forEach((part) => (part.hidden = part.dataset.view !== chosen.value));
  }

  function showSteps() {
    const titles = steps().map((step) => all("[data-step]").find((it) => it.dataset.step === step)?.textContent ?? step);
    one(".outcome").hidden = titles.length === 0;
    one(".outcome .label").textContent = `After: ${titles.join(" → ")}`;
  }

  /** @param {Record<string, string>} changes */
  function change(changes) {
    // A step of one parse means nothing in another.
    if (Object.keys(changes).some((name) => name !== "view" && name !== "seed")) forgetStep();
    // A shared link holds even the first grammar, so that it means the same in any release.
    for (const [name, value] of Object.entries({ grammar: grammar.value, ...changes })) {
      address.set(name, value, name === "grammar" ? null : "");
    }
    update();
  }

  function forgetStep() {
    if (address.get("step") !== "") delete onShow.view;
    address.set("step", "");
  }

  /** @param {import("./shelf.js").Work} work Another grammar, and any fields that go with it. */
  function replaceGrammar(work) {
    // The key stays, since the next grammar is most likely another try at the same exercise.
    const own = fields.filter((field) => !field.closest("[data-view=compare]"));
    const cleared = Object.fromEntries(own.map((field) => [field.name, ""]));
    address.undoably(() => change({ ...cleared, ...work, steps: "" }));
  }

  for (const field of fields.filter((field) => field !== grammar)) {
    field.addEventListener("input", () => {
      change({ [field.name]: isTick(field) && !field.checked ? "" : field.value });
    });
  }
  // Transformations stay applied while a grammar is edited, but not when another takes its place.
  let isAllSelected = false;
  grammar.addEventListener("beforeinput", () => {
    isAllSelected = grammar.selectionEnd - grammar.selectionStart >= grammar.value.trim().length;
  });
  grammar.addEventListener("input", () => {
    const isNew = isAllSelected || isAnother(address.get("grammar", usual(grammar)), grammar.value);
    change({ grammar: grammar.value, steps: isNew ? "" : address.get("steps") });
    samples.value = "";
  });
  grammar.addEventListener("scroll", () => (one(".numbers").scrollTop = grammar.scrollTop));
  samples.addEventListener("change", () => samples.value !== "" && replaceGrammar({ grammar: samples.value }));
  one(".earlier").addEventListener("change", () => {
    replaceGrammar(replaced.all()[Number(all(".earlier")[0].value)]);
    all(".earlier, .samples").forEach((menu) => (menu.value = ""));
    showOptionsInUse();
  });

  for (const button of all("[data-step]")) {
    button.addEventListener("click", () => change({ steps: [...steps(), button.dataset.step].join(" "), view: "steps" }));
  }
  one(".undo").addEventListener("click", () => {
    change({ steps: steps().slice(0, -1).join(" ") });
    if (steps().length === 0) one("[data-step]").focus();
  });
  one(".adopt").addEventListener("click", () => {
    if (bench.matches(".failed, [aria-busy=true]")) return;
    replaceGrammar({ grammar: one(".result").textContent ?? "", input: address.get("input") });
    grammar.focus();
  });

  tabs.forEach((tab, index) => {
    tab.addEventListener("click", () => change({ view: tab.value }));
    tab.addEventListener("keydown", (event) => {
      /** @type {Record<string, number | undefined>} */
      const targets = { ArrowLeft: index - 1, ArrowRight: (index + 1) % tabs.length, Home: 0, End: -1 };
      const target = targets[event.key];
      if (target === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      tabs.at(target)?.focus();
      tabs.at(target)?.click();
    });
  });

  one(".more").addEventListener("click", () => change({ seed: String((Number(address.get("seed")) || 0) + 1) }));
  one(".view").addEventListener("click", ({ target }) => {
    const example = target instanceof HTMLElement ? target.dataset.input : undefined;
    if (example === undefined) return;
    address.undoably(() => change({ input: JSON.parse(example) }));
    one("#input").focus();
  });
  bench.addEventListener("step", (event) => address.set("step", String(/** @type {CustomEvent} */ (event).detail), "0"));

  function showOptionsInUse() {
    if (all(".options [name]").some((field) => address.get(field.name) !== "")) all(".options")[0].open = true;
  }

  showReplaced();
  address.watch(() => {
    delete onShow.view;
    update();
    showOptionsInUse();
  });
}
