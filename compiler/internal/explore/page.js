// The explorer's page. It shows the data that explore.go makes, always as text nodes.

/**
 * @typedef {[text: string, kind: string, key: number, entry?: number, note?: string]} Mark
 * @typedef {{kind: string, entries?: number[]}} Notice
 * @typedef {{ranges: [number, number][], own: number, start: number, lit?: number[], notice?: Notice}} View
 * @typedef {{row: number, offset: number}} Spot The first row in sight, and how far it is below the top.
 * @typedef {{spots: (Spot | undefined)[], left: number, key: number}} Place Where the reader is in a view.
 * @typedef {{kind: string, line: number, subject: string, names?: string[]}} Fact
 * @typedef {{name: string, group: string, depth: number, module?: string, gone: Notice}} Entry
 * @typedef {object} Listing
 * @property {string} name
 * @property {string} title
 * @property {string} about
 * @property {(string | Mark)[][]} lines
 * @property {{path: string, line: number}[]} [files]
 * @property {Record<number, View | undefined>} views
 * @property {Fact[]} [facts]
 */

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {{entries: Entry[], listings: Listing[]}} */
const { entries, listings } = JSON.parse(byId("data").textContent);

/** How many lines a pane draws at a time, and how many facts of a kind are listed. */
const batch = 300;

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/** Reads from the browser's storage, which a page in a mail or a frame may not have. @param {() => Storage} storage @param {string} key */
function recall(storage, key) {
  try {
    return storage().getItem(`mlc explore ${key}`);
  } catch {
    return null;
  }
}

/** @param {() => Storage} storage @param {string} key @param {string} value */
function keep(storage, key, value) {
  try {
    storage().setItem(`mlc explore ${key}`, value);
  } catch {
    // It then holds only until the page is left.
  }
}

/** Makes one of the elements of a group, or else its first, the one at which Tab stops. @param {HTMLElement} group @param {Element} [chosen] */
function stopAt(group, chosen) {
  const members = [.../** @type {NodeListOf<HTMLElement>} */ (group.querySelectorAll("a, button"))];
  const stop = members.find((member) => member === chosen) ?? members[0];
  for (const member of members) member.tabIndex = member === stop ? 0 : -1;
}

/** Has the arrow keys move through the links or buttons of a group. @param {HTMLElement} group */
function rove(group) {
  group.addEventListener("keydown", (event) => {
    const members = [.../** @type {NodeListOf<HTMLElement>} */ (group.querySelectorAll("a, button"))];
    const at = members.findIndex((member) => member === event.target);
    const next = { ArrowDown: at + 1, ArrowRight: at + 1, ArrowUp: at - 1, ArrowLeft: at - 1, Home: 0, End: members.length - 1 }[event.key];
    if (next === undefined || isShortcut(event) || !members[next]) return;
    event.preventDefault();
    stopAt(group, members[next]);
    members[next].focus();
  });
  return group;
}

/** Whether a key is the browser's. @param {KeyboardEvent} event */
const isShortcut = (event) => event.ctrlKey || event.metaKey || event.altKey;

/** @param {Entry} entry */
const fullName = ({ module, name }) => (module ? `${module}.${name}` : name);

/** Names in the address. A name that several entries have is followed by a count. */
const addresses = (() => {
  /** @type {Map<string, number>} */
  const seen = new Map();
  return entries.map(({ name }) => {
    const count = (seen.get(name) ?? 0) + 1;
    seen.set(name, count);
    return count === 1 ? name : `${name} (${count})`;
  });
})();

/** @param {HTMLElement} link @param {number} entry */
function lead(link, entry) {
  link.setAttribute("href", `#${new URLSearchParams({ f: addresses[entry] })}`);
  link.title = entries[entry].name;
  return link;
}

const words =
  /("(?:[^"\\]|\\.)*"|\(\* .*? \*\))|(?<![\w.])(let|rec|and|do|fun|func|def|export|if|then|else|match|switch|select|branch|cur|join|at|loop|jump|try|with|catch|tail|return|exit|raise|roots|var)\b/g;

/** Colours the keywords of an IR. The source's are marked already. @param {string} text @param {HTMLElement} into */
function colour(text, into) {
  let end = 0;
  for (const word of text.matchAll(words)) {
    into.append(text.slice(end, word.index), make("span", word[1] ? "string" : "keyword", word[0]));
    end = word.index + word[0].length;
  }
  into.append(text.slice(end));
}

/** The key of the variable or symbol whose mentions are lit, or 0. */
let litKey = 0;

/** @param {Mark} mark */
function drawMark([text, kind, key, entry, note]) {
  const element = entry ? lead(make("a", kind, text), entry) : make("span", kind, text);
  if (key) element.dataset.key = String(key);
  if (key || entry) element.tabIndex = -1;
  if (key && key === litKey) element.classList.add("same");
  if (note) element.dataset.note = note;
  return element;
}

/**
 * The words for each kind of notice in notices.go: with no entry to name, and else those before and after the names.
 * @type {Record<string, [alone: string, before?: string, after?: string]>}
 */
const phrases = {
  inlined: ["Inlined.", "Inlined into ", "."],
  "also inlined": ["Also inlined.", "Also inlined into ", ", below."],
  "at start": ["Part of the code that runs when the program starts."],
  inside: ["Part of another definition here.", "Part of ", " here."],
  folded: ["Folded to a constant.", "Folded to a constant in ", "."],
  dissolved: ["Inlined, and none of its own code was needed.", "Inlined into ", ", where none of its own code was needed."],
  alias: ["Only another name for a value, with no code of its own.", "Only another name for ", "."],
  unused: ["Never used by code that runs, so it was dropped."],
  removed: ["Optimised away: the source uses it, but what is left of the program does not."],
  foreign: ["Not in this stage: it is from a library, or made by the compiler."],
};

/** @param {Notice} notice @returns {(Node | string)[]} */
function drawNotice({ kind, entries: named = [] }) {
  const [alone, before = "", after = ""] = phrases[kind];
  if (named.length === 0) return [alone];
  const list = named.flatMap((entry, i) => [i === 0 ? "" : i + 1 < named.length ? ", " : " and ", lead(make("a", "", entries[entry].name), entry)]);
  return [before, ...list, after];
}

/** @param {(string | Mark)[]} parts */
const indentation = ([first]) => (typeof first === "string" ? first.search(/[^ ]|$/) : 0);

/** @param {string | Mark} part @param {number} key */
const mentions = (part, key) => typeof part !== "string" && part[2] === key;

/** One listing's column. It draws more lines as it is scrolled, since a view may have very many. */
class Pane {
  /** @param {Listing} listing */
  constructor(listing) {
    this.listing = listing;
    this.notice = rove(make("p", "notice"));
    this.notice.tabIndex = -1;
    this.code = make("div", "code");
    this.code.tabIndex = 0;
    this.code.setAttribute("role", "group");
    this.code.setAttribute("aria-label", listing.title);
    this.element = make("section", "pane", make("h3", "", listing.title, make("small", "", listing.about)), this.notice, this.code);
    this.element.dataset.stage = listing.name;
    this.toggle = make("button", "", listing.title);
    /** @type {{line: number, indent: number, first: boolean, own: boolean}[]} */
    this.rows = [];
    /** @type {HTMLElement[]} */
    this.drawn = [];
    /** @type {Set<number>} */
    this.lit = new Set();
    /** What to scroll to once the pane is shown, for it has no size before. @type {Spot | number | undefined} */
    this.due = undefined;
    this.code.addEventListener("scroll", () => {
      if (this.code.scrollTop + 2 * this.code.clientHeight > this.code.scrollHeight) this.drawUpTo(this.drawn.length + batch);
    });
    this.code.addEventListener("keydown", (event) => this.press(event));
  }

  /** @param {number} entry @param {Spot} [spot] */
  select(entry, spot) {
    const view = this.listing.views[entry];
    const focused = this.element.contains(document.activeElement);
    this.rows = [];
    this.drawn = [];
    this.lit = new Set(view?.lit);
    view?.ranges.forEach(([from, to], i) => {
      const indent = indentation(this.listing.lines[from] ?? []);
      for (let line = from; line < to; line++) this.rows.push({ line, indent, first: line === from, own: i < view.own });
    });
    const notice = view ? view.notice : entries[entry].gone;
    this.notice.hidden = !notice;
    this.notice.replaceChildren(...(notice ? drawNotice(notice) : []));
    stopAt(this.notice);
    this.code.replaceChildren();
    this.due = spot ?? view?.start;
    if (focused) this.code.focus({ preventScroll: true });
  }

  /** Draws a pane that is shown, as far as what is due, and scrolls there. */
  settle() {
    const { due } = this;
    if (due === undefined || this.element.hidden) return;
    this.due = undefined;
    this.code.scrollTop = 0;
    if (typeof due === "number") {
      this.reveal(this.rowOf(due), 0.25);
    } else {
      this.drawUpTo(due.row + batch);
      this.code.scrollTop = (this.drawn[due.row]?.offsetTop ?? 0) - due.offset;
    }
  }

  /** @returns {Spot | undefined} */
  spot() {
    if (this.element.hidden) return typeof this.due === "object" ? this.due : undefined;
    const top = this.code.scrollTop;
    const row = this.drawn.findIndex((line) => line.offsetTop + line.offsetHeight > top);
    return row < 0 ? undefined : { row, offset: this.drawn[row].offsetTop - top };
  }

  /** @param {number} count */
  drawUpTo(count) {
    for (const { line, indent, first, own } of this.rows.slice(this.drawn.length, count)) {
      const row = make("div", `line${first ? " first" : ""}${!own && this.lit.has(line) ? " lit" : ""}`);
      const file = this.listing.files?.findLast((f) => f.line <= line);
      if (file) row.dataset.number = String(line - file.line + 1);
      if (file && (first || file.line === line)) this.code.append(make("p", "remark", file.path));
      const parts = this.listing.lines[line];
      const dropped = Math.min(indent, indentation(parts));
      row.style.setProperty("--indent", `${indentation(parts) - dropped}ch`);
      parts.forEach((part, i) => {
        if (typeof part !== "string") return row.append(drawMark(part));
        const text = i === 0 ? part.slice(dropped) : part;
        return file ? row.append(text) : colour(text, row);
      });
      this.drawn.push(row);
      this.code.append(row);
    }
  }

  /** The row that has a line of the listing, a shaded one if there are two. @param {number} line */
  rowOf(line) {
    const shaded = this.lit.has(line) ? this.rows.findIndex((row) => row.line === line && !row.own) : -1;
    return shaded >= 0 ? shaded : this.rows.findIndex((row) => row.line === line);
  }

  /** Scrolls to a row, unless it is in that upper part of the pane, and returns it. @param {number} index @returns {HTMLElement | undefined} */
  reveal(index, part = 0.6) {
    this.drawUpTo(index + batch);
    const row = this.drawn[index];
    const below = row ? row.offsetTop - this.code.scrollTop : 0;
    if (below < 0 || below > this.code.clientHeight * part) this.code.scrollTop += below - this.code.clientHeight / 4;
    return row;
  }

  /** The facts about the entry's own lines. */
  facts() {
    if (!this.listing.facts) return [];
    const own = new Set(this.rows.filter((row) => row.own).map((row) => row.line));
    return this.listing.facts.filter((fact) => own.has(fact.line) || this.lit.has(fact.line));
  }

  /** @param {boolean} shown */
  show(shown) {
    if (!shown && !this.element.hidden) this.due ??= this.spot();
    this.element.hidden = !shown;
    this.toggle.setAttribute("aria-pressed", String(shown));
  }

  /** How often the view mentions a variable or a symbol, drawn or not. @param {number} key */
  count(key) {
    const lines = new Set(this.rows.map((row) => row.line));
    return [...lines].reduce((sum, line) => sum + this.listing.lines[line].filter((part) => mentions(part, key)).length, 0);
  }

  /** The arrow keys move from word to word, and n and N from one mention of the lit word to the next. @param {KeyboardEvent} event */
  press(event) {
    const word = event.target instanceof HTMLElement && event.target !== this.code ? event.target : undefined;
    const step = { ArrowRight: 1, ArrowDown: 1, n: 1, ArrowLeft: -1, ArrowUp: -1, N: -1 }[event.key];
    const byLine = event.key === "ArrowUp" || event.key === "ArrowDown";
    if (event.key === "Escape") this.code.focus();
    if (!step || isShortcut(event) || (byLine && !word)) return;
    event.preventDefault();
    const sought = event.key.length === 1 ? litKey : 0;
    const selector = sought ? `[data-key="${sought}"]` : "[tabindex]";
    /** @param {number} index */
    const wordsIn = (index) => [.../** @type {NodeListOf<HTMLElement>} */ (this.drawn[index].querySelectorAll(selector))];
    let index = word ? this.drawn.findIndex((row) => row.contains(word)) : (this.spot()?.row ?? 0) - step;
    let next = word && !byLine ? wordsIn(index)[wordsIn(index).indexOf(word) + step] : undefined;
    while (!next && this.rows[(index += step)]) {
      if (!this.listing.lines[this.rows[index].line].some((part) => typeof part !== "string" && (sought ? part[2] === sought : part[2] || part[3]))) continue;
      this.drawUpTo(index + 1);
      next = wordsIn(index).at(step > 0 || byLine ? 0 : -1);
    }
    if (!next) return;
    this.drawUpTo(index + batch);
    next.focus();
  }
}

const panes = listings.map((listing) => new Pane(listing));

/** Shows or hides a pane. The others change their width, so each keeps its first line. @param {Pane} pane @param {boolean} shown */
function toggle(pane, shown) {
  for (const other of panes) if (!other.element.hidden) other.due = other.spot();
  pane.show(shown);
  for (const each of panes) each.settle();
  if (shown) pane.element.scrollIntoView({ inline: "nearest" });
  remember();
}

/** @type {[kind: string, title: string, describe: (fact: Fact) => string][]} */
const factKinds = [
  ["direct", "Direct calls", (fact) => fact.subject],
  ["indirect", "Calls through a closure", (fact) => fact.subject],
  ["closure", "What closures capture", (fact) => `${fact.subject}: ${fact.names?.join(", ")}`],
  ["roots", "Roots at each call", (fact) => `${fact.subject}: ${fact.names?.join(", ") ?? "no root"}`],
];

/** @param {Pane} pane @param {Fact} fact @param {string} text */
function factButton(pane, fact, text) {
  const button = make("button", "", text);
  button.addEventListener("click", () => {
    toggle(pane, true);
    document.querySelector(".shown")?.classList.remove("shown");
    pane.reveal(pane.rowOf(fact.line))?.classList.add("shown");
  });
  return button;
}

function drawFacts() {
  const all = panes.flatMap((pane) => pane.facts().map((fact) => ({ pane, fact })));
  const columns = factKinds.map(([kind, title, describe]) => {
    const found = all.filter(({ fact }) => fact.kind === kind);
    const list = rove(make("div", "", ...found.slice(0, batch).map(({ pane, fact }) => factButton(pane, fact, describe(fact)))));
    list.tabIndex = -1;
    stopAt(list);
    if (found.length === 0) list.append(make("span", "empty", "none"));
    if (found.length > batch) list.append(make("span", "empty", `and ${found.length - batch} more: pick a function`));
    const column = make("section", "", make("h3", kind, `${title} `, make("small", "", String(found.length))), list);
    column.dataset.kind = kind;
    return column;
  });
  byId("facts").replaceChildren(...columns);
}

const assembly = listings.find((listing) => listing.name === "asm");

const links = entries.map(({ name, depth }, entry) => {
  const link = lead(make("a", assembly?.views[entry] ? "" : "empty", name), entry);
  link.style.paddingLeft = `${10 + 8 * Math.min(depth, 6)}px`;
  return link;
});

const filter = /** @type {HTMLInputElement} */ (byId("filter"));

/** How well an entry answers a search: 0 is best, and -1 not at all. @param {Entry} entry @param {string} text */
function rank(entry, text) {
  const [name, full, wanted] = [entry.name, fullName(entry), text].map((each) => each.toLowerCase());
  return [
    entry.name === text || fullName(entry) === text,
    name === wanted || full === wanted,
    full.endsWith(`.${wanted}`) || full.endsWith(`__${wanted}`),
    name.startsWith(wanted),
    (wanted.includes(".") ? full : name).includes(wanted),
  ].indexOf(true);
}

let selected = -1;

function drawEntries() {
  const wanted = filter.value.trim();
  const found = entries.map((entry, i) => ({ entry, i, rank: wanted ? rank(entry, wanted) : 0 })).filter((each) => each.rank >= 0);
  const list = document.createDocumentFragment();
  let group = "";
  for (const { entry, i } of found.toSorted((a, b) => a.rank - b.rank)) {
    if (entry.group !== group && (group = entry.group)) list.append(make("h3", "", group));
    list.append(links[i]);
  }
  if (found.length === 0) list.append(make("p", "remark", "No function has that name."));
  byId("entries").replaceChildren(list);
  byId("entries").scrollTop = 0;
  stopAt(byId("entries"), links[selected]);
}

/** Opens or folds the list, where the window is too narrow to keep it. @param {boolean} open */
const unfold = (open) => byId("menu").setAttribute("aria-expanded", String(open));

/** The name of the present step in the history, under which its Place is kept. */
let visit = "";

/** @type {Map<string, Place>} */
const places = new Map();

function keepPlace() {
  const place = { spots: panes.map((pane) => pane.spot()), left: byId("panes").scrollLeft, key: litKey };
  places.set(visit, place);
  keep(() => sessionStorage, visit, JSON.stringify(place));
}

/** Writes the function and the stages to the address, with no new step in the history. */
function remember(name = addresses[selected]) {
  const shown = panes.filter((pane) => !pane.element.hidden).map((pane) => pane.listing.name);
  const address = new URLSearchParams({ f: name });
  if (shown.length < panes.length) address.set("show", shown.join(" "));
  history.replaceState(visit, "", `#${address}`);
}

/** Shows the stages that the address asks for, and returns the names in it of none. @param {string | null} asked */
function showStages(asked) {
  const names = asked?.split(" ").filter(Boolean) ?? [];
  const unknown = names.filter((name) => !listings.some((listing) => listing.name === name));
  const all = asked === null || (names.length > 0 && unknown.length === names.length);
  // A link names no stages, and keeps those that are shown.
  if (asked !== null || history.state) for (const pane of panes) pane.show(all || names.includes(pane.listing.name));
  return unknown;
}

/** Shows what the address names, at the place where the reader left it if this step of the history was seen before. */
function follow() {
  if (visit) keepPlace();
  const address = new URLSearchParams(location.hash.slice(1));
  const name = address.get("f") ?? addresses[0];
  const entry = addresses.includes(name) ? addresses.indexOf(name) : entries.findLastIndex((each) => fullName(each) === name);
  const faults = showStages(address.get("show")).map((stage) => `This page has no stage called “${stage}”.`);
  if (entry < 0) faults.unshift(`This page has no function called “${name}”, so it shows the whole program.`);
  byId("message").textContent = faults.join(" ");
  byId("message").hidden = faults.length === 0;

  visit = history.state ?? String(Math.random());
  /** @type {Place | null} */
  const place = places.get(visit) ?? JSON.parse(recall(() => sessionStorage, visit) ?? "null");
  litKey = place?.key ?? 0;
  links[selected]?.removeAttribute("aria-current");
  selected = Math.max(0, entry);
  links[selected].setAttribute("aria-current", "true");
  links[selected].scrollIntoView({ block: "nearest" });
  stopAt(byId("entries"), links[selected]);
  unfold(false);
  byId("name").textContent = entries[selected].name;
  byId("status").textContent = "Point at a variable to see its uses, or press 1 and →.";
  panes.forEach((pane, i) => pane.select(selected, place?.spots[i]));
  drawFacts();
  for (const pane of panes) pane.settle();
  if (place) byId("panes").scrollLeft = place.left;
  remember(entry < 0 ? name : undefined);
}

/** Lights up the other mentions of what the pointer is on. They stay lit, so that one can scroll to them. @param {Event} event */
function point({ target }) {
  const pane = panes.find(({ code }) => target instanceof Node && code.contains(target));
  if (!pane || !(target instanceof HTMLElement) || !target.dataset.key) return;
  litKey = Number(target.dataset.key);
  for (const old of document.querySelectorAll(".same")) old.classList.remove("same");
  for (const same of document.querySelectorAll(`[data-key="${litKey}"]`)) same.classList.add("same");
  const count = pane.count(litKey);
  byId("status").textContent = `${target.textContent} appears ${count === 1 ? "once" : `${count} times`} in this view of ${pane.listing.title}.`;
}

/** Gives the keyboard to one of the panes that are shown, counted from 0. @param {number} index */
function enter(index) {
  const pane = panes.filter(({ element }) => !element.hidden)[index];
  unfold(false);
  pane?.element.scrollIntoView({ inline: "nearest" });
  pane?.code.focus();
}

for (const pane of panes) {
  pane.show(true);
  pane.toggle.addEventListener("click", () => toggle(pane, Boolean(pane.element.hidden)));
  byId("stages").append(pane.toggle);
  byId("panes").append(pane.element);
}
stopAt(rove(byId("stages")));
rove(byId("entries")).addEventListener("click", ({ target }) => target instanceof HTMLAnchorElement && unfold(false));
byId("menu").addEventListener("click", () => unfold(byId("menu").getAttribute("aria-expanded") !== "true"));
byId("about").toggleAttribute("open", getComputedStyle(byId("menu")).display === "none");
// A pointer that rests gets mouseover too, from what is scrolled under it.
/** @type {EventTarget | null} */
let pointed = null;
byId("panes").addEventListener("mousemove", (event) => {
  if (event.target !== pointed) point(event);
  pointed = event.target;
});
byId("panes").addEventListener("focusin", point);
filter.addEventListener("input", drawEntries);
filter.addEventListener("keydown", (event) => {
  const best = byId("entries").querySelector("a");
  if (!best || (event.key !== "Enter" && event.key !== "ArrowDown")) return;
  event.preventDefault();
  if (event.key === "ArrowDown") return best.focus();
  best.click();
  enter(0);
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") unfold(false);
  if (event.target === filter || isShortcut(event) || !/^[/\d]$/.test(event.key)) return;
  event.preventDefault();
  if (event.key !== "/") return enter((Number(event.key) + 9) % 10);
  unfold(true);
  filter.focus();
  filter.select();
});

const { dataset: root } = document.documentElement;
root.theme = recall(() => localStorage, "theme") ?? "";
byId("theme").addEventListener("click", () => {
  const dark = root.theme ? root.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.theme = dark ? "light" : "dark";
  keep(() => localStorage, "theme", root.theme);
});
history.scrollRestoration = "manual";
addEventListener("hashchange", follow);
addEventListener("pagehide", keepPlace);
drawEntries();
follow();
