// JSON.parse as an outside parser.
//
// quartet fuzz json --jsonl-command 'node harness/examples/outside/node_json.mjs'
import { createInterface } from "node:readline";

/**
 * @param {string} text
 * @returns {{message: string}[]} No error if the text is accepted.
 */
function errors(text) {
  try {
    JSON.parse(text);
    return [];
  } catch (error) {
    // The message may quote half of a surrogate pair, which is no text.
    return [{ message: String(error).toWellFormed() }];
  }
}

for await (const line of createInterface({ input: process.stdin })) {
  console.log(JSON.stringify({ errors: errors(JSON.parse(line)) }));
}
