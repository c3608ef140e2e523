// Keeps a page's state in its address, after the "#", which a browser sends to no server. The
// browser's history has a copy, as that can hold more, and can tell typing from other changes.

/** Browsers refuse to change the address much more often than once in so many milliseconds. */
const PAUSE = 120;

/** Some browsers refuse or cut short a longer address. */
const LONGEST_ADDRESS = 500_000;

const isState = () => location.hash.includes("=");

let state = new URLSearchParams();
/** Whether the reader has typed since the state was last replaced. Back must not undo that. */
let isTyped = false;
let pause = 0;
let isUnsaved = false;

function read() {
  state = new URLSearchParams(history.state?.text ?? (isState() ? location.hash.slice(1) : ""));
  isTyped = history.state?.isTyped ?? false;
}

function write() {
  const text = String(state);
  const heading = isState() ? "" : location.hash;
  const hash = text === "" || text.length > LONGEST_ADDRESS ? heading : `#${text}`;
  history.replaceState({ text, isTyped }, "", location.pathname + hash);
  document.body.classList.toggle("unlinkable", text.length > LONGEST_ADDRESS);
  isUnsaved = false;
}

function save() {
  if (pause !== 0) {
    isUnsaved = true;
    return;
  }
  write();
  pause = setTimeout(() => {
    pause = 0;
    if (isUnsaved) save();
  }, PAUSE);
}

/**
 * @param {string} name
 * @param {string} usual What it is if the address does not say.
 * @returns {string}
 */
export function get(name, usual = "") {
  return state.get(name) ?? usual;
}

/**
 * @param {string} name
 * @param {string} value
 * @param {string | null} usual A value that the address need not hold, if there is one.
 */
export function set(name, value, usual = "") {
  const before = state.get(name);
  if (value === usual) state.delete(name);
  else state.set(name, value);
  if (state.get(name) !== before) save();
}

/** @param {() => void} change Sets a new state. Until the reader types, Back returns to this one. */
export function undoably(change) {
  write();
  history.pushState(null, "");
  isTyped = false;
  change();
  write();
}

/**
 * @param {(isLink: boolean) => void} restore Called now, and whenever the reader goes to another
 *   state. `isLink` is false after a reload, Back or Forward.
 */
export function watch(restore) {
  const arrive = () => {
    const isLink = history.state === null && isState();
    read();
    write();
    restore(isLink);
  };
  const noteTyping = (/** @type {Event} */ { target }) => (isTyped ||= target instanceof HTMLTextAreaElement);
  addEventListener("input", noteTyping, { capture: true });
  addEventListener("beforeunload", () => isUnsaved && write());
  // Back and Forward lead to an entry that has been written, and a link to one that has not.
  addEventListener("popstate", () => {
    isUnsaved = false;
    if (history.state !== null) (isTyped ? write : arrive)();
  });
  addEventListener("hashchange", () => {
    if (history.state === null) (isState() ? arrive : write)();
  });
  arrive();
}
