// The list of cases. Only a page of rows is built at a time, to stay quick.

const PAGE = 50;
const ROWS = byId("list").tBodies[0];
let matching = [];
let applied;

function fillFilters() {
  for (const [name, of] of Object.entries(FACETS)) {
    const values = [...new Set(INDEX.cases.flatMap(of))].filter(Boolean).sort();
    FILTERS.elements[name].append(...values.map((value) => new Option(value, value)));
    FILTERS.elements[name].parentElement.hidden = values.length < 2;
  }
  const titles = new Map(PARSERS.flatMap((e) => e.causes).map((e) => [e.id, e.title]));
  FILTERS.elements.cause.append(...[...titles].map(([id, title]) => new Option(title, id)));
}

// With a parser chosen, only its causes are offered.
function offerCauses() {
  const ids = new Set(chosenParsers(view).flatMap((each) => each.causes.map((cause) => cause.id)));
  for (const option of FILTERS.elements.cause.options) {
    option.hidden = !["", view.cause].includes(option.value) && !ids.has(option.value);
  }
}

function caseRow(listed) {
  const [link, quoted] = [caseLink(listed.id), quotation(listed, view)];
  return element(
    "tr",
    { onclick: (event) => event.target === link || String(getSelection()) || link.click() },
    element("th", { scope: "row" }, link, element("small", listed.summary), quoted && element("samp", quoted)),
    element("td", { "data-label": "expected" }, listed.expected, " ", element("small", listed.version)),
    PARSERS.map((parser) => element("td", { "data-label": parser.name }, badge(listed, parser))),
  );
}

function showRows(count) {
  while (ROWS.rows.length > count) ROWS.lastChild.remove();
  for (const listed of matching.slice(ROWS.rows.length, count)) ROWS.append(caseRow(listed));
  byId("more").hidden = count >= matching.length;
}

// The link to a case in the list, which grows to hold it.
function linkInList(listed) {
  const at = matching.indexOf(listed);
  if (at >= ROWS.rows.length) showRows(at + PAGE);
  return ROWS.rows[at]?.querySelector("a");
}

function showList() {
  const filters = JSON.stringify(FIELDS.map((each) => view[each.name]));
  if (filters === applied) return;
  applied = filters;
  matching = matches(view);
  offerCauses();
  const [shown, every] = [matching.length, INDEX.cases.length];
  byId("count").textContent = `${number(shown)} of ${number(every)} ${INDEX.noun}s`;
  const more = view.search ? matches({ ...view, outcome: "any" }).length - shown : 0;
  byId("hidden-matches").hidden = !more;
  byId("hidden-matches").firstChild.textContent = `Show ${number(more)} more with other outcomes`;
  ROWS.replaceChildren();
  showRows(PAGE);
}

function showMore() {
  const next = ROWS.rows.length;
  showRows(next + 4 * PAGE);
  linkInList(matching[next]).focus();
}
