// The shape of every error message: what is wrong, then what to do.

import { doesNotMatch, match, strictEqual } from "node:assert";

/** The user's text and a decoder's own words may hold any punctuation. */
function ownWords(message: string) {
  return message
    .replace(/(not valid JSON|damaged[a-z ]*) \(.*\)(?=\. )/s, "$1")
    .replace(/"(?:[^"\\]|\\.)*"/g, '""');
}

export function assertTwoSentences(message: string) {
  const note = `Not what is wrong, then what to do: ${message}`;
  const sentences = ownWords(message).split(/(?<=\.) /);
  strictEqual(sentences.length, 2, note);
  const [fault, remedy] = sentences;
  // The tests' inputs without a path are called "in" and "it".
  match(fault, /^([A-Z\d"]|--|\S*[./(]|i[nt] ).*\.$/s, note);
  match(remedy, /^[A-Z].*\.$/s, note);
  doesNotMatch(fault, /^Cannot /, note);
}

/** Checks each error that the command printed with a code. */
export function assertPrintedErrors(stderr: string) {
  for (const [, message] of stderr.matchAll(/^error: (.*) \[[A-Z_]+\]$/gm)) {
    assertTwoSentences(message);
  }
}
