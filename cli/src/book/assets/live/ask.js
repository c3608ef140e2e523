// Asks the server, so that an answer never replaces a newer one.

/** @typedef {Record<string, string | boolean>} Question */
/** @typedef {Record<string, string | undefined>} Answer The HTML for each part of the page. */

/** With two, a hard question does not hold up the next, and fast typing does not pile up work. */
const MOST_AT_ONCE = 2;

/**
 * @param {string} text
 * @returns {Answer}
 */
function failure(text) {
  const message = document.createElement("pre");
  message.className = "session message error";
  message.textContent = `error: ${text}`;
  return { failure: message.outerHTML };
}

/**
 * @param {Question} question
 * @returns {Promise<Answer>}
 */
async function fetchAnswer(question) {
  // Half of a surrogate pair is not text.
  const body = JSON.stringify(question, (_, value) => value.toWellFormed?.() ?? value);
  try {
    const response = await fetch("ask", { method: "POST", headers: { "Content-Type": "application/json" }, body });
    return response.ok ? await response.json() : failure(await response.text());
  } catch {
    return failure("the server does not answer; is `quartet serve` still running?");
  }
}

/**
 * @param {HTMLElement} region It is marked as busy until the latest question has its answer.
 * @param {(answer: Answer) => void} show
 * @returns {(question: Question) => void} A function that asks.
 */
export function asker(region, show) {
  let [asked, shown, out] = [0, 0, 0];
  /** @type {Question | null} */
  let waiting = null;

  async function send() {
    if (waiting === null || out === MOST_AT_ONCE) return;
    const [question, number] = [waiting, asked];
    waiting = null;
    out += 1;
    const answer = await fetchAnswer(question);
    out -= 1;
    send();
    if (number > shown) {
      shown = number;
      show(answer);
      region.ariaBusy = String(shown < asked);
    }
  }

  return (question) => {
    asked += 1;
    waiting = question;
    region.ariaBusy = "true";
    send();
  };
}
