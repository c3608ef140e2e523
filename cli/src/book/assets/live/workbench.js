// The workbench. Its state is all in the address: a control changes that, and `update` follows it.
// `startFigures` is in book.js.

import * as address from "./address.js";
import { asker } from "./ask.js";

/** @typedef {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} Field */

/** @type {(field: Field) => string} */
const usual = (field) => (field instanceof HTMLTextAreaElement ? field.defaultValue : "");

/** @type {(field: Field) => field is HTMLInputElement} */
const isTick = (field) => field.type === "checkbox";

const steps = () => address.get("steps").split(" ").filter(Boolean);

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

  /** @type {Record<string, string | undefined>} */
  const onShow = {};
  const ask = asker(bench, (answer) => {
    // While the grammar has a mistake, the last good views stay, faded.
    bench.classList.toggle("failed", "failure" in answer);
    for (const [part, html] of Object.entries({ failure: "", summary: "", ...answer })) {
      // A part that is the same keeps its scroll, and a screen reader does not say it again.
      if (onShow[part] === html) continue;
      one(`.${part}`).innerHTML = onShow[part] = html;
      startFigures(one(`.${part}`), Number(address.get("step")) || 0);
    }
  });

  function update() {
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
    // A shared link holds even the first grammar, so that it means the same in any release.
    for (const [name, value] of Object.entries({ grammar: grammar.value, ...changes })) {
      address.set(name, value, name === "grammar" ? null : "");
    }
    update();
  }

  /** Puts another grammar in the editor. The Back button returns to the old one. */
  function replaceGrammar(/** @type {string} */ text, /** @type {string} */ input) {
    const cleared = Object.fromEntries(fields.map((field) => [field.name, ""]));
    address.undoably(() => change({ ...cleared, grammar: text, input, steps: "", step: "" }));
  }

  for (const field of fields) {
    field.addEventListener("input", () => {
      change({ [field.name]: isTick(field) && !field.checked ? "" : field.value });
    });
  }
  grammar.addEventListener("scroll", () => (one(".numbers").scrollTop = grammar.scrollTop));
  one(".samples").addEventListener("change", ({ target }) => {
    const samples = /** @type {HTMLSelectElement} */ (target);
    if (samples.value !== "") replaceGrammar(samples.value, "");
  });
  grammar.addEventListener("input", () => (all(".samples")[0].value = ""));

  for (const button of all("[data-step]")) {
    button.addEventListener("click", () => change({ steps: [...steps(), button.dataset.step].join(" "), view: "steps" }));
  }
  one(".undo").addEventListener("click", () => {
    change({ steps: steps().slice(0, -1).join(" ") });
    if (steps().length === 0) one("[data-step]").focus();
  });
  one(".adopt").addEventListener("click", () => {
    if (bench.matches(".failed, [aria-busy=true]")) return;
    replaceGrammar(one(".result").textContent ?? "", address.get("input"));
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
    change({ input: JSON.parse(example), step: "" });
    one("#input").focus();
  });
  bench.addEventListener("step", (event) => address.set("step", String(/** @type {CustomEvent} */ (event).detail), "0"));

  address.watch(() => {
    update();
    if (all(".options [name]").some((field) => address.get(field.name) !== "")) all(".options")[0].open = true;
  });
}
