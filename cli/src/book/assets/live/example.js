// The examples of a chapter, which answer as they are edited. `startFigures` is in book.js.

import * as address from "./address.js";
import { asker } from "./ask.js";
import { shelf } from "./shelf.js";

/** @type {(figure: HTMLElement) => HTMLTextAreaElement[]} */
const fieldsOf = (figure) => [...figure.querySelectorAll("textarea")];

/** @type {(field: HTMLTextAreaElement) => boolean} */
const isEdited = (field) => field.value !== field.defaultValue;

/** @type {(index: number) => string} The name in the address of a figure's step. */
const stepName = (index) => `step${index + 1}`;

/**
 * Makes a change, and keeps the figure that the reader is at where it is on the screen, though the
 * ones above it grow or shrink.
 * @param {() => void} change
 */
function steadily(change) {
  const figure = document.activeElement?.closest(".editable");
  const before = figure?.getBoundingClientRect();
  change();
  if (figure && before && before.bottom > 0 && before.top < innerHeight) {
    scrollBy(0, figure.getBoundingClientRect().top - before.top);
  }
}

/**
 * @param {HTMLElement} figure
 * @param {number} index
 * @returns {(afresh: boolean) => void} A function that brings the figure up to date with the address.
 */
function startAnswer(figure, index) {
  const place = /** @type {HTMLElement} */ (figure.querySelector(".answer"));
  const { language = "", view = "", recover } = figure.dataset;
  const folded = figure.closest("details");
  let lastAsked = "";

  const ask = asker(figure, (answer) =>
    steadily(() => {
      place.innerHTML = answer.failure ?? answer.answer ?? "";
      startFigures(place, Number(address.get(stepName(index))));
    }),
  );

  /** @param {boolean} afresh */
  function update(afresh) {
    const fields = fieldsOf(figure);
    if (folded && afresh && fields.some(isEdited)) folded.open = true;
    const texts = Object.fromEntries(fields.map((field) => [field.dataset.field, field.value]));
    if (folded?.open === false || (JSON.stringify(texts) === lastAsked && !afresh)) return;
    lastAsked = JSON.stringify(texts);
    ask({ about: "example", language, view, recover: recover === "true", ...texts });
  }

  figure.addEventListener("step", (event) => {
    address.set(stepName(index), String(/** @type {CustomEvent} */ (event).detail), "0");
    address.set("figure", String(index + 1));
  });
  folded?.addEventListener("toggle", () => update(false));
  return update;
}

/**
 * Starts "Reset", and the button that takes a reset back.
 * @param {HTMLElement} figure
 * @param {ReturnType<typeof shelf>} replaced
 * @param {(field: HTMLTextAreaElement, text: string) => void} change
 * @returns {() => void} A function that shows the buttons that have something to do.
 */
function startButtons(figure, replaced, change) {
  const fields = fieldsOf(figure);
  const [restore, reset] = figure.querySelectorAll(/** @type {"button"} */ (".actions button"));
  const earlier = () => replaced.all().find((work) => fields[0].name in work && work[fields[0].name] !== fields[0].value);

  /** @param {import("./shelf.js").Work} work A field that it lacks gets its first text. */
  function replace(work) {
    if (fields.some(isEdited)) replaced.keep(Object.fromEntries(fields.map((field) => [field.name, field.value])));
    fields[0].focus();
    address.undoably(() => fields.forEach((field) => change(field, work[field.name] ?? field.defaultValue)));
  }

  reset.addEventListener("click", () => replace({}));
  restore.addEventListener("click", () => replace(earlier() ?? {}));
  return () => {
    reset.hidden = !fields.some(isEdited);
    restore.hidden = earlier() === undefined;
  };
}

/** @param {HTMLElement[]} figures */
export function startExamples(figures) {
  const replaced = shelf("examples");
  const updates = figures.map((figure, index) => {
    /** @type {(field: HTMLTextAreaElement, text: string) => void} */
    const change = (field, text) => {
      address.set(field.name, text, field.defaultValue);
      address.set("figure", fieldsOf(figure).some((it) => address.get(it.name, it.defaultValue) !== it.defaultValue) ? String(index + 1) : "");
      // Figures of the same input have fields of the same name, and so change together.
      figures.forEach((other, index) => other.querySelector(`[name=${field.name}]`) && address.set(stepName(index), ""));
      updateAll(false);
    };
    fieldsOf(figure).forEach((field) => field.addEventListener("input", () => change(field, field.value)));
    return [startButtons(figure, replaced, change), startAnswer(figure, index)];
  });

  /** @param {boolean} afresh */
  function updateAll(afresh) {
    steadily(() => {
      for (const field of figures.flatMap(fieldsOf)) {
        const value = address.get(field.name, field.defaultValue);
        if (field.value !== value) field.value = value;
        const transcripts = document.querySelectorAll(`[data-while-unedited=${field.name}]`);
        transcripts.forEach((transcript) => transcript.toggleAttribute("hidden", isEdited(field)));
      }
      updates.flat().forEach((update) => update(afresh));
    });
  }

  /** Goes to the figure that a link was made at, or else to the first that it changes. */
  function goToLinked() {
    const figure =
      figures[Number(address.get("figure")) - 1] ??
      figures.find((_, index) => address.get(stepName(index)) !== "") ??
      figures.find((it) => fieldsOf(it).some(isEdited));
    if (figure === undefined) return;
    figure.tabIndex = -1;
    figure.focus({ preventScroll: true });
    figure.scrollIntoView();
  }

  address.watch((isLink) => {
    updateAll(true);
    if (isLink) goToLinked();
  });
}
