// A case's files, with a note below each line that a finding or a parser points at.

function sourceLine(kind, line, content) {
  return element(`div${kind}`, element("span.number", String(line || "")), element("span", content));
}

function sourceBox(label, rows) {
  return element("div.source", { tabIndex: 0, role: "group", "aria-label": label }, rows);
}

// Parsers point into the entry file. Those that say the same of a line share a note.
function notesOf(findings, answers, entry) {
  const shared = new Map();
  const add = (kind, line, words, parser) => {
    const key = `${line} ${words}`;
    if (!shared.has(key)) shared.set(key, { kind, file: entry, line, words, names: new Set() });
    shared.get(key).names.add(parser.name);
  };
  for (const parser of PARSERS) {
    const { wrong = [], lines = [] } = answers[parser.at];
    for (const [, , , , line] of wrong) add("wrong-value", line, "misread by", parser);
    for (const line of lines) add("named", line, "named by", parser);
  }
  return [
    ...findings.map((each) => ({ ...each, kind: each.severity, words: `${each.severity} ${each.rule}` })),
    ...[...shared.values()].map((e) => ({ ...e, words: `${e.words} ${[...e.names].join(", ")}` })),
  ];
}

function fileBox(name, lines, notes) {
  let line = 0;
  const rows = lines.map((index) => {
    line += index < 0 ? -index : 1;
    if (index < 0) return sourceLine(".gap", 0, `… ${number(-index)} lines are not shown`);
    const own = notes.filter((each) => each.file === name && each.line === line);
    const row = sourceLine(own.length ? `.marked.${own[0].kind}` : "", line, text(index));
    row.dataset.line = line;
    return [row, ...own.map((each) => element(`p.remark.${each.kind}`, `↑ ${each.words}`))];
  });
  return element("div.file", element("h3", name), sourceBox(name, rows));
}

function differenceBox(twin, rows) {
  const kinds = { "-": ".twin", "+": ".faulty", "@": ".gap", " ": "" };
  const labels = { "-": "twin", "+": "case" };
  const lines = rows.map(([sign, line, index]) =>
    sourceLine(kinds[sign], line, `${labels[sign] ?? "    "}  ${text(index)}`),
  );
  return element(
    "div.difference",
    element("h3", "Difference from its legal twin, ", CASES.has(twin) ? caseLink(twin) : twin),
    lines.length > 0 && sourceBox("Difference from the twin", lines),
  );
}

const entryLine = (line) => byId("case").querySelector(".file")?.querySelector(`[data-line="${line}"]`);

function centre(row) {
  row.parentElement.scrollTop = row.offsetTop - row.parentElement.clientHeight / 2;
}

// Only text if the page does not have the line.
function lineButton(line) {
  const row = entryLine(line);
  const reveal = () => {
    centre(row);
    row.tabIndex = -1;
    row.focus();
  };
  return element(row ? "button.line" : "span", row && { onclick: reveal }, `line ${line}`);
}
