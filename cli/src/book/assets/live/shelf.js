// Keeps the reader's texts that a button or a link has replaced, for as long as the tab is open.

/** @typedef {Record<string, string>} Work The value of each field, by its name. */

const MOST_KEPT = 12;

/** @param {string} name Which fields of this page it is for. */
export function shelf(name) {
  const key = `${location.pathname} ${name}`;
  /** @type {Work[]} */
  let works = [];
  // A browser may forbid storage, or have no room. The shelf then lasts until a reload.
  try {
    works = JSON.parse(sessionStorage.getItem(key) ?? "[]");
  } catch {}

  return {
    /** @returns {Work[]} The latest first. */
    all: () => works,

    /** @param {Work} work */
    keep(work) {
      works = [work, ...works.filter((old) => JSON.stringify(old) !== JSON.stringify(work))].slice(0, MOST_KEPT);
      try {
        sessionStorage.setItem(key, JSON.stringify(works));
      } catch {}
    },
  };
}
