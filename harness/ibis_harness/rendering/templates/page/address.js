// The address holds the whole view, by names and never by positions, and the page follows it.
// Its keys are the names of the page's fields; `case`, which is open; and `at`, a place to go to.

const FILTERS = byId("filters");
const FIELDS = [...FILTERS.elements].filter((each) => each.name);
const SWITCHES = all(".switch input");
const NO_FILTERS = Object.fromEntries(FIELDS.map((each) => [each.name, ""]));
const DEFAULTS = {
  ...NO_FILTERS,
  outcome: FILTERS.querySelector("[name=outcome] [selected]").value,
  ...Object.fromEntries(SWITCHES.filter((e) => e.defaultChecked).map((e) => [e.name, e.value])),
  case: "",
  at: "",
};

let view = DEFAULTS;

// `#/key=value&...` is a view, and `#id` a place in the page.
function parameters(hash) {
  const rest = hash.replace(/^#\/?/, "");
  return [...new URLSearchParams(rest.includes("=") ? rest : `at=${rest}`)];
}

function isKnown(key, value) {
  if (!Object.hasOwn(DEFAULTS, key)) return false;
  if (key === "search" || value === DEFAULTS[key]) return true;
  if (key === "case") return CASES.has(value);
  if (key === "at") return byId(value)?.matches("section, input");
  const choices = FILTERS.elements[key]?.options ?? SWITCHES.filter((each) => each.name === key);
  return [...choices].some((each) => each.value === value);
}

// Sets `view`, and says what the address asks for in vain.
function readAddress() {
  const asked = parameters(location.hash).filter(([, value]) => value);
  view = { ...DEFAULTS, ...Object.fromEntries(asked.filter((each) => isKnown(...each))) };
  const unknown = asked.filter((each) => !isKnown(...each));
  const names = unknown.map(([key, value]) => `${key === "at" ? "section" : key} “${value}”`);
  const notice = `This report has no ${names.join(" and no ")}. The rest of the address is shown.`;
  byId("notice").replaceChildren(...(names.length ? [element("p.caution", notice)] : []));
}

function addressOf(wanted) {
  const changed = Object.entries(wanted).filter(([key, value]) => value && value !== DEFAULTS[key]);
  return `#/${new URLSearchParams(changed)}`;
}

// Each new view is one step of the history. `entry` is kept with it.
function go(changes, { replace = false, entry = {} } = {}) {
  const next = addressOf({ ...view, at: "", ...changes });
  const isSame = next === addressOf(view);
  history[replace || isSame ? "replaceState" : "pushState"](entry, "", next);
  follow({ moves: true });
}

// An entry's `depth` counts the cases that were opened since the list, so that closing can take
// them all back. A case that came with the address has none, and gives way to the next view.
function goToCase(id, { replace = false } = {}) {
  const depth = history.state?.depth ?? 0;
  replace ||= Boolean(view.case) && !depth;
  go({ case: id }, { replace, entry: { depth: replace ? depth : depth + 1 } });
}

function leaveCase() {
  if (history.state?.depth) history.go(-history.state.depth);
  else go({ case: "" }, { replace: true });
}
