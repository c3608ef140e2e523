// The examples of a chapter, which answer as they are edited. `startFigures` is in book.js.

import * as address from "./address.js";
import { asker } from "./ask.js";

/**
 * @param {HTMLElement} figure
 * @param {string} stepName The name in the address of its trace's step.
 * @returns {() => void} A function that brings the figure up to date with the address.
 */
function startExample(figure, stepName) {
  const fields = [...figure.querySelectorAll("textarea")];
  const place = /** @type {HTMLElement} */ (figure.querySelector(".answer"));
  const reset = /** @type {HTMLElement} */ (figure.querySelector(".reset"));
  const { language = "", view = "", recover } = figure.dataset;
  let lastAsked = "";

  const ask = asker(figure, (answer) => {
    place.innerHTML = answer.failure ?? answer.answer ?? "";
    startFigures(place, Number(address.get(stepName)) || 0);
  });

  function update() {
    for (const field of fields) {
      const value = address.get(field.name, field.defaultValue);
      if (field.value !== value) field.value = value;
    }
    reset.hidden = fields.every((field) => field.value === field.defaultValue);
    const folded = figure.closest("details");
    if (folded && !reset.hidden && lastAsked === "") folded.open = true;
    const texts = Object.fromEntries(fields.map((field) => [field.dataset.field, field.value]));
    if (folded?.open === false || JSON.stringify(texts) === lastAsked) return;
    lastAsked = JSON.stringify(texts);
    ask({ about: "example", language, view, recover: recover === "true", ...texts });
  }

  for (const field of fields) {
    field.addEventListener("input", () => address.set(field.name, field.value, field.defaultValue));
  }
  reset.addEventListener("click", () => {
    fields.forEach((field) => address.set(field.name, field.defaultValue, field.defaultValue));
    fields[0].parentElement?.dispatchEvent(new Event("input", { bubbles: true }));
    fields[0].focus();
  });
  figure.addEventListener("step", (event) => {
    address.set(stepName, String(/** @type {CustomEvent} */ (event).detail), "0");
  });
  figure.closest("details")?.addEventListener("toggle", update);
  return update;
}

/** @param {HTMLElement[]} figures */
export function startExamples(figures) {
  const updates = figures.map((figure, index) => startExample(figure, `step${index + 1}`));
  // Figures of the same input have fields of the same name, and so change together.
  const updateAll = () => updates.forEach((update) => update());
  figures.forEach((figure) => figure.querySelector(".fields")?.addEventListener("input", updateAll));
  address.watch(updateAll);
}
