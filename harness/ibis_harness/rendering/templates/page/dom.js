// The report's data, and the means to show it. Text enters the page only as text nodes.

const byId = (id) => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const stored = (id) => JSON.parse(byId(id).textContent);
const number = (count) => count.toLocaleString("en");

const INDEX = stored("index");
const PARSERS = INDEX.parsers.map((each, at) => Object.assign(each, { at }));
const CASES = new Map(INDEX.cases.map((each, at) => [each.id, Object.assign(each, { at })]));
const parserNamed = (name) => PARSERS.find((each) => each.name === name);

let details;
const detailOf = (listed) => (details ??= stored("details")).cases[listed.at];
const text = (index) => details.texts[index];

const markOf = (listed, parser) => INDEX.marks[listed.marks[parser.at]];
const fails = (listed, parser) => INDEX.failures.includes(markOf(listed, parser));
const verdictOf = (listed, parser) => ({ l: "accepts", i: "rejects" })[listed.verdicts[parser.at]];
const causesOf = (listed, parser) => parser.causes.filter((each) => each.cases.has(listed.at));
for (const cause of PARSERS.flatMap((each) => each.causes)) cause.cases = new Set(cause.cases);

// element("a.mark", { href }, child, ...). A child that is null or false is left out.
function element(kind, ...children) {
  const [tag, ...classes] = kind.split(".");
  const made = document.createElement(tag);
  made.classList.add(...classes);
  if (children[0]?.constructor === Object) {
    for (const [name, value] of Object.entries(children.shift())) {
      if (name in made) made[name] = value;
      else made.setAttribute(name, value);
    }
  }
  for (const child of children.flat(2)) if (child != null && child !== false) made.append(child);
  return made;
}

function badge(listed, parser) {
  const mark = markOf(listed, parser);
  const label = mark === "either" ? (verdictOf(listed, parser) ?? mark) : mark;
  return element(`span.mark.${mark.replace(" ", "-")}`, label);
}

const caseLink = (id) =>
  element("a", { href: `#/${new URLSearchParams({ case: id })}`, "data-case": id }, id);

// The button stands between its command and the place for its answer.
async function copyCommand(button) {
  const [command, answer] = [button.previousElementSibling, button.nextElementSibling];
  for (const each of all(".copy + [role=status]")) each.textContent &&= "";
  try {
    await navigator.clipboard.writeText(command.textContent);
    answer.textContent = "Copied";
  } catch {
    getSelection().selectAllChildren(command);
    answer.textContent = "Not copied: the browser refused. It is selected, for you to copy.";
  }
}
