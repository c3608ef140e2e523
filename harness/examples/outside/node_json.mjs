// JSON.parse as an outside parser.
//
// quartet fuzz json --jsonl-command 'node harness/examples/outside/node_json.mjs'
import { createInterface } from "node:readline";

/**
 * @param {string} text
 * @returns {{errors: {message: string}[], value?: unknown}}
 */
function reply(text) {
  try {
    return { errors: [], value: JSON.parse(text) };
  } catch (error) {
    return { errors: [{ message: String(error) }] };
  }
}

for await (const line of createInterface({ input: process.stdin })) {
  console.log(JSON.stringify(reply(JSON.parse(line))));
}
