// Brings a page of the live book to life.

import { startExamples } from "./example.js";
import { startWorkbench } from "./workbench.js";

const workbench = document.querySelector(".workbench");
if (workbench instanceof HTMLElement) {
  startWorkbench(workbench);
} else {
  startExamples([...document.querySelectorAll(".editable")].filter((it) => it instanceof HTMLElement));
}
