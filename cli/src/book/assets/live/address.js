// Keeps a page's state in its address, after the "#", which a browser sends to no server.

/** Browsers refuse to change the address much more often than once in so many milliseconds. */
const PAUSE = 120;

const isState = () => location.hash === "" || location.hash.includes("=");
const read = () => new URLSearchParams(isState() ? location.hash.slice(1) : "");

let state = read();
let pause = 0;
let isUnsaved = false;

const address = () => `${location.pathname}${state.size > 0 ? "#" : ""}${state}`;

function save() {
  if (pause !== 0) {
    isUnsaved = true;
    return;
  }
  history.replaceState(null, "", address());
  isUnsaved = false;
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
  if (value === usual) state.delete(name);
  else state.set(name, value);
  save();
}

/** Makes the present state one that the browser's Back button returns to. */
export function keep() {
  history.replaceState(null, "", address());
  history.pushState(null, "", address());
}

/** @param {() => void} restore Called now, and whenever the reader goes to another state. */
export function watch(restore) {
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
