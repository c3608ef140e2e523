// Keeps a page's state in its address, after the "#", which a browser sends to no server.

/** Browsers refuse to change the address much more often than once in so many milliseconds. */
const PAUSE = 120;

const isState = () => location.hash === "" || location.hash.includes("=");
const read = () => new URLSearchParams(isState() ? location.hash.slice(1) : "");

let state = read();
let pause = 0;
let isUnsaved = false;

const address = () => `${location.pathname}${state.size > 0 ? "#" : ""}${state}`;

function write() {
  history.replaceState(null, "", address());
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

/** @param {() => void} change Sets a new state, from which the Back button returns to this one. */
export function undoably(change) {
  write();
  history.pushState(null, "", address());
  change();
  write();
}

/** @param {() => void} restore Called now, and whenever the reader goes to another state. */
export function watch(restore) {
  // A write that is still waiting would replace the state that the reader has just gone to.
  addEventListener("popstate", () => (isUnsaved = false));
  addEventListener("hashchange", () => {
    if (isState()) {
      state = read();
      restore();
    } else if (state.size > 0) {
      // A link to a heading has taken the state's place.
      save();
    }
  });
  restore();
}
