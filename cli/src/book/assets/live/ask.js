// Asks the server, so that an answer never replaces a newer one.

/** @typedef {Record<string, string | boolean>} Question */
/** @typedef {Record<string, string | undefined>} Answer The HTML for each part of the page. */

/** With two, a hard question does not hold up the next, and fast typing does not pile up work. */
const MOST_AT_ONCE = 2;

/** After so many seconds the page says that it is waiting. The server usually gives up sooner. */
const PATIENCE = 7;

/**
 * @param {string} text
 * @returns {Answer}
 */
function failure(text) {
  const message = document.createElement("pre");
  message.className = "session message error";
  message.textContent = `error: ${text.trim()}`;
  return { failure: `${message.outerHTML}<button type="button" class="retry">Try again</button>` };
}

/**
 * @param {Question} question
 * @param {AbortSignal} signal
 * @returns {Promise<Answer>}
 */
async function fetchAnswer(question, signal) {
  // Half of a surrogate pair is not text.
  const body = JSON.stringify(question, (_, value) => value.toWellFormed?.() ?? value);
  try {
    const headers = { "Content-Type": "application/json" };
    const response = await fetch("ask", { method: "POST", headers, body, signal });
    return response.ok ? await response.json() : failure(await response.text());
  } catch {
    return failure("the server has stopped. Your text is safe. Start `quartet serve` again, on the same port.");
  }
}

/**
 * @param {HTMLElement} region It is marked as busy until the latest question has its answer.
 * @param {(answer: Answer) => void} show
 * @returns {(question: Question) => void} A function that asks.
 */
export function asker(region, show) {
  let [asked, sent, shown, out, alarm] = [0, 0, 0, 0, 0];
  /** @type {Question} */
  let latest = {};
  let requests = new AbortController();

  async function send() {
    if (sent === asked || out === MOST_AT_ONCE) return;
    const [number, { signal }] = [(sent = asked), requests];
    out += 1;
    const answer = await fetchAnswer(latest, signal);
    out -= 1;
    send();
    if (number > shown && !signal.aborted) {
      shown = number;
      show(answer);
      region.ariaBusy = String(shown < asked);
      setAlarm();
    }
  }

  /** If the answer does come in the end, it replaces the message. */
  function setAlarm() {
    clearTimeout(alarm);
    if (shown === asked) return;
    alarm = setTimeout(() => {
      show(failure(`the server has not answered for ${PATIENCE} seconds. Your text is safe. Look at the terminal that runs \`quartet serve\`.`));
      region.ariaBusy = "false";
    }, PATIENCE * 1000);
  }

  /** @param {Question} question */
  function ask(question) {
    const wasWaiting = region.ariaBusy === "true";
    asked += 1;
    latest = question;
    region.ariaBusy = "true";
    if (!wasWaiting) setAlarm();
    send();
  }

  region.addEventListener("click", ({ target }) => {
    if (!(target instanceof Element && target.matches(".retry"))) return;
    requests.abort();
    requests = new AbortController();
    ask(latest);
  });
  return ask;
}
