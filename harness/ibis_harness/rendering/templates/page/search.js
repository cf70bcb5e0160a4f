// Which cases the filters let through.

const FACETS = {
  expected: (each) => [each.expected],
  area: (each) => [each.area],
  version: (each) => [each.version],
  draft: (each) => (each.drafts.length ? each.drafts : ["none"]),
};
const SILENT = ["skipped", "not run"];

const wordsOf = (search) => search.toLowerCase().split(/\s+/).filter(Boolean);
const chosenParsers = (filters) => (filters.parser ? [parserNamed(filters.parser)] : PARSERS);

// All that a parser said of a case, and that we say of its answer.
function said(listed, parser) {
  const answer = detailOf(listed).answers[parser.at];
  const values = (answer.wrong ?? []).flatMap((each) => each.slice(0, 3));
  const texts = [answer.output, answer.detail, ...values].filter((each) => each !== undefined);
  return [...texts.map(text), ...causesOf(listed, parser).map((each) => each.title)].join("\n");
}

function hasWords(listed, parser, words) {
  if (!words.length) return true;
  listed.words ??= [];
  listed.words[parser.at] ??= [listed.id, listed.summary, ...listed.rules, said(listed, parser)]
    .join("\n")
    .toLowerCase();
  return words.every((word) => listed.words[parser.at].includes(word));
}

function hasOutcome(listed, parser, outcome) {
  if (outcome === "failing") return fails(listed, parser);
  return ["any", markOf(listed, parser), INDEX.misses[listed.misses[parser.at]]].includes(outcome);
}

function differ(listed, ...pair) {
  if (pair.some((each) => SILENT.includes(markOf(listed, each)))) return false;
  return [markOf, verdictOf].some((of) => of(listed, pair[0]) !== of(listed, pair[1]));
}

// What is asked of a parser must all hold for the same one.
function matches(filters) {
  const [words, parsers] = [wordsOf(filters.search), chosenParsers(filters)];
  const facets = Object.entries(FACETS).filter(([name]) => filters[name]);
  const others = PARSERS.filter((each) => ["*", each.name].includes(filters.versus));
  const causes = PARSERS.map((parser) => parser.causes.find((each) => each.id === filters.cause));
  const suits = (listed, parser) =>
    hasOutcome(listed, parser, filters.outcome) &&
    (!filters.cause || causes[parser.at]?.cases.has(listed.at)) &&
    (!filters.versus || others.some((other) => differ(listed, parser, other))) &&
    hasWords(listed, parser, words);
  return INDEX.cases.filter(
    (listed) =>
      facets.every(([name, of]) => of(listed).includes(filters[name])) &&
      parsers.some((parser) => suits(listed, parser)),
  );
}

// The line of a parser's words that has most of those searched for.
function quotation(listed, filters) {
  const words = wordsOf(filters.search);
  if (!words.length) return null;
  const hits = (line) => words.filter((word) => line.toLowerCase().includes(word)).length;
  const lines = chosenParsers(filters).flatMap((each) => said(listed, each).split("\n"));
  const best = lines.reduce((one, other) => (hits(other) > hits(one) ? other : one));
  return hits(best) ? best.trim().slice(0, 200) : null;
}
