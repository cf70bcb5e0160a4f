// Connects the reader in ibis.js to the suite, by JSON Lines.
//
// ibis-conformance certify --parser examples/reader/reader.toml --level reader --out certificate

"use strict";

const fs = require("node:fs");
const readline = require("node:readline");
const { IbisError, read } = require("./ibis.js");

const HANDSHAKE = {
  protocol: 1,
  name: "example-reader",
  version: "1.0",
  up_to: "7.0",
  scopes: ["core"],
  offers: ["core"],
};

function answer(file) {
  try {
    return { verdict: "legal", values: read(fs.readFileSync(file, "latin1")) };
  } catch (error) {
    if (!(error instanceof IbisError)) return { verdict: "crash", message: error.stack };
    return { verdict: "illegal", message: error.message, lines: error.line ? [error.line] : [] };
  }
}

console.log(JSON.stringify(HANDSHAKE));
readline.createInterface({ input: process.stdin }).on("line", (line) => {
  const { id, file } = JSON.parse(line);
  console.log(JSON.stringify({ id, ...answer(file) }));
});
