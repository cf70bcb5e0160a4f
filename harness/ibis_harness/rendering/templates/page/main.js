// Makes the page show its address, and turns what the reader does into new addresses.

let shownCase;
let opener; // The link by which the first case was opened.

// `moves` is false for Back and Forward, when the browser puts the page where it was.
function follow({ moves }) {
  readAddress();
  for (const field of FIELDS) if (field.value !== view[field.name]) field.value = view[field.name];
  for (const input of SWITCHES) input.checked = input.value === view[input.name];
  for (const part of all("[data-when]")) {
    const [[key, value]] = new URLSearchParams(part.dataset.when);
    part.hidden = view[key] !== value;
  }
  showList();
  const [before, listed] = [shownCase, CASES.get(view.case)];
  shownCase = listed;
  if (listed) showCase(listed, parserNamed(opener?.dataset.parser ?? view.parser));
  else if (before) closeCase(before);
  if (moves && view.at && !listed) moveTo(byId(view.at));
}

function closeCase(listed) {
  DIALOG.close();
  const target = opener?.isConnected && !ROWS.contains(opener) ? opener : (linkInList(listed) ?? opener);
  opener = undefined;
  // After the browser has scrolled to where the list was.
  setTimeout(() => shownCase || (target?.isConnected ? target : byId("search")).focus());
}

function moveTo(place) {
  if (place.matches("section")) place.tabIndex = -1;
  place.focus({ preventScroll: true });
  place.closest("section").scrollIntoView();
}

function followLink(event, link) {
  if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  event.preventDefault();
  if (link.dataset.case) {
    if (!view.case) opener = link;
    return goToCase(link.dataset.case);
  }
  const changes = Object.fromEntries(parameters(link.hash));
  go(link.hash.includes("=") ? { ...NO_FILTERS, ...changes } : changes);
}

function changeField({ name, value }) {
  if (value === view[name]) return;
  const typing = name === "search";
  // Two parsers may differ on a case that the chosen one passes.
  const widened = name === "versus" && value && view.outcome === "failing" && { outcome: "any" };
  go({ [name]: value, ...widened }, { replace: typing && history.state?.typing, entry: { typing } });
}

// Paper has no buttons, so it gets every row of the list, or the open case with nothing folded.
function unfoldForPrint() {
  const folded = all(shownCase ? "dialog details:not([open])" : ".changes details:not([open])");
  const rows = ROWS.rows.length;
  for (const each of folded) each.open = true;
  if (!shownCase) showRows(matching.length);
  const foldAgain = () => {
    for (const each of folded) each.open = false;
    showRows(rows);
  };
  addEventListener("afterprint", foldAgain, { once: true });
}

function filterAndSearch(changes) {
  go(changes);
  byId("search").focus();
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='#']");
  if (link) followLink(event, link);
  else if (event.target.matches(".copy")) copyCommand(event.target);
  else if (event.target === DIALOG) leaveCase(); // The backdrop.
});
document.addEventListener("input", (event) => changeField(event.target));
document.addEventListener("change", (event) => changeField(event.target));
FILTERS.onsubmit = (event) => event.preventDefault();
byId("clear").onclick = () => go(NO_FILTERS);
byId("hidden-matches").firstChild.onclick = () => filterAndSearch({ outcome: "any" });
byId("more").onclick = showMore;
DIALOG.onclose = () => DIALOG.open || (shownCase && leaveCase()); // By the Escape key.
addEventListener("popstate", (event) => follow({ moves: !event.state }));
addEventListener("beforeprint", unfoldForPrint);

fillFilters();
follow({ moves: !history.state });
const isFiltered = FIELDS.some((each) => view[each.name] !== DEFAULTS[each.name]);
if (isFiltered && !view.at) byId("cases").scrollIntoView();
