// One case in full: the rule, the file, its difference from its twin, and what each parser said.

const DIALOG = byId("case");
const SOURCES = { listed: "listed in the case", dump: "the reference's dump" };

// `first` is the parser that the reader came for, if any.
function showCase(listed, first) {
  const detail = detailOf(listed);
  const findings = (detail.findings ?? []).map(([severity, line, ...texts]) => {
    const [rule, file, statement, clause, page] = texts.map(text);
    return { severity, line, rule, file, statement, clause, page };
  });
  const files = (detail.files ?? []).map(([name, lines]) => [text(name), lines]);
  const notes = notesOf(findings, detail.answers, files[0]?.[0]);
  const evidence = element(
    "div.evidence",
    findings.map(findingBox),
    detail.twin && differenceBox(detail.twin, detail.difference ?? []),
    files.map(([name, lines]) => fileBox(name, lines, notes)),
  );
  const columns = element("div.columns", evidence);
  const focused = document.activeElement.id;
  DIALOG.replaceChildren(caseHeading(listed, detail), columns);

  const rank = (parser) => (parser === first ? 0 : fails(listed, parser) ? 1 : 2);
  const order = [...PARSERS].sort((one, other) => rank(one) - rank(other));
  const isOpen = (parser) => rank(parser) < 2 || PARSERS.length === 1;
  columns.append(element("div.answers", order.map((each) => answerBox(listed, each, isOpen(each)))));

  if (!DIALOG.open) DIALOG.showModal();
  (all("nav button:enabled", DIALOG).find((each) => each.id === focused) ?? byId("close")).focus();
  scrollToTheFault(detail.answers[order[0].at]);
}

function scrollToTheFault(answer) {
  // A traceback or a log ends with its cause.
  for (const box of all(".answer:has(.crash, .unscored-crash) .output", DIALOG)) {
    box.scrollTop = box.scrollHeight;
  }
  const own = entryLine(answer.wrong?.[0][4] ?? answer.lines?.[0]);
  for (const box of all(".source", DIALOG)) {
    const row = box.querySelector(".error") ?? (box.contains(own ?? null) ? own : box.querySelector(".marked"));
    if (row) centre(row);
  }
}

function caseHeading(listed, detail) {
  const facts = [
    `Expected: ${listed.expected}`,
    [listed.version, ...listed.drafts].join(" + "),
    "clause" in detail && `Clause: ${text(detail.clause)}`,
    detail.basis && `Basis: ${detail.basis}`,
  ];
  const at = matching.indexOf(listed);
  const step = (label, offset) => {
    const to = at >= 0 && matching[at + offset];
    const onclick = () => goToCase(to.id, { replace: true });
    return element("button", { id: label.toLowerCase(), disabled: !to, onclick }, label);
  };
  const close = element("button", { id: "close", onclick: leaveCase }, "Close");
  return element(
    "div.heading",
    element(
      "div",
      element("h2", { id: "case-id" }, listed.id),
      element("p", listed.summary),
      element("p.soft", facts.filter(Boolean).join(" · ")),
    ),
    element("nav", { "aria-label": "Cases" }, step("Previous", -1), step("Next", 1), close),
  );
}

function findingBox({ severity, rule, file, line, statement, clause, page }) {
  const place = line ? `${file}, line ${line}` : file;
  const manual = /^(https?|file):\/\//.test(page)
    ? element("a", { href: page }, rule)
    : element("code", page);
  return element(
    `div.finding.${severity}`,
    element("p", element("b", severity), " ", element("code", rule), ` in ${place}`),
    element("p", statement, " ", element("span.soft", clause)),
    page && element("p.manual", "In the manual: ", manual),
  );
}

function answerBox(listed, parser, open) {
  const { answers, word = listed.id } = detailOf(listed);
  const answer = answers[parser.at];
  const facts = [
    { accepts: "accepted the file", rejects: "rejected the file" }[verdictOf(listed, parser)],
    answer.ranAs && `run as IBIS ${answer.ranAs}`,
    answer.compared && `values compared: ${number(answer.compared)}`,
    answer.known && "known failure",
  ];
  const verdict = element("span.soft", facts.filter(Boolean).join(" · "));
  const scrolls = { tabIndex: 0, role: "group", "aria-label": `Output of ${parser.name}` };
  return element(
    "details.answer",
    { open },
    element("summary", element("b", parser.name), " ", badge(listed, parser), " ", verdict),
    causesOf(listed, parser).map((each) => element("p.why", element("b", "Cause: "), each.title)),
    "detail" in answer && element("p.detail", text(answer.detail)),
    answer.wrong && valuesTable(answer.wrong),
    "output" in answer && element("pre.output", scrolls, text(answer.output)),
    answer.lines && element("p.lines", "It names ", answer.lines.map((e) => [lineButton(e), " "])),
    element(
      "p.repeat",
      element("code", parser.repeat + word),
      element("button.copy", "Copy"),
      element("span", { role: "status" }),
    ),
  );
}

function valuesTable(wrong) {
  const rows = wrong.map(([pointer, expected, actual, source, line]) =>
    element(
      "tr",
      element("td", element("code", text(pointer)), " ", line && lineButton(line)),
      element("td", element("code", text(expected)), " ", element("small", SOURCES[source])),
      element("td", element("code", text(actual))),
    ),
  );
  const headings = ["Value", "Should be", "Was read as"].map((each) => element("th", each));
  return element("table.values", element("tr", headings), rows);
}
