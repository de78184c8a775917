// The explorer's page. It shows the data that explore.go makes, always as text nodes.

/**
 * @typedef {[text: string, kind: string, key: number, entry?: number, note?: string]} Mark
 * @typedef {{ranges: [number, number][], guest?: boolean, lit?: number[]}} View
 * @typedef {{kind: string, line: number, subject: string, names?: string[]}} Fact
 * @typedef {{name: string, group: string, depth: number}} Entry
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

// The address holds the state, so that links and the browser's history work.
const state = () => new URLSearchParams(location.hash.slice(1));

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

/** @param {Mark} mark */
function drawMark([text, kind, key, entry, note]) {
  const element = entry ? lead(make("a", kind, text), entry) : make("span", kind, text);
  if (key) element.dataset.key = String(key);
  if (note) element.dataset.note = note;
  return element;
}

/** @param {(string | Mark)[]} parts */
const indentation = ([first]) => (typeof first === "string" ? first.search(/[^ ]|$/) : 0);

/** One listing's column. It draws more lines as it is scrolled, since a view may have very many. */
class Pane {
  /** @param {Listing} listing */
  constructor(listing) {
    this.listing = listing;
    this.code = make("div", "code");
    this.code.tabIndex = 0;
    this.element = make("section", "pane", make("h3", "", listing.title, make("small", "", listing.about)), this.code);
    this.element.dataset.stage = listing.name;
    this.toggle = make("button", "", listing.title);
    /** @type {{line: number, indent: number, first: boolean}[]} */
    this.rows = [];
    /** @type {HTMLElement[]} */
    this.drawn = [];
    /** @type {Set<number>} */
    this.lit = new Set();
    this.code.addEventListener("scroll", () => {
      if (this.code.scrollTop + 2 * this.code.clientHeight > this.code.scrollHeight) this.drawUpTo(this.drawn.length + batch);
    });
  }

  /** @param {number} entry */
  select(entry) {
    const view = this.listing.views[entry];
    this.rows = [];
    this.drawn = [];
    this.lit = new Set(view?.lit);
    for (const [from, to] of view?.ranges ?? []) {
      const indent = indentation(this.listing.lines[from]);
      for (let line = from; line < to; line++) this.rows.push({ line, indent, first: line === from });
    }
    this.code.replaceChildren();
    if (!view) this.code.append(make("p", "remark", "Nothing here: it is unused, folded away, or not part of this stage."));
    if (view?.guest) this.code.append(make("p", "remark", "No function of its own here. Its code is inside:"));
    this.drawUpTo(batch);
    this.code.scrollTo(0, 0);
    if (view?.lit) this.reveal(view.lit[0]);
  }

  /** @param {number} count */
  drawUpTo(count) {
    for (const { line, indent, first } of this.rows.slice(this.drawn.length, count)) {
      const row = make("div", `line${first ? " first" : ""}${this.lit.has(line) ? " lit" : ""}`);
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

  /** Scrolls to a line of the view, and returns it. @param {number} line */
  reveal(line) {
    const index = this.rows.findIndex((row) => row.line === line);
    this.drawUpTo(index + batch);
    const row = this.drawn[index];
    const below = row.getBoundingClientRect().top - this.code.getBoundingClientRect().top;
    if (below < 0 || below > this.code.clientHeight * 0.8) this.code.scrollTop += below - this.code.clientHeight / 3;
    return row;
  }

  /** The facts about the lines of the view. @param {number} entry */
  facts(entry) {
    const view = this.listing.views[entry];
    const lines = view?.guest ? this.lit : new Set(this.rows.map((row) => row.line));
    return (this.listing.facts ?? []).filter((fact) => lines.has(fact.line));
  }

  /** @param {boolean} shown */
  show(shown) {
    this.element.hidden = !shown;
    this.toggle.setAttribute("aria-pressed", String(shown));
  }

  /** How often the view mentions a variable or a symbol, drawn or not. @param {number} key */
  count(key) {
    return this.rows.reduce((sum, { line }) => sum + this.listing.lines[line].filter((part) => part[2] === key).length, 0);
  }
}

const panes = listings.map((listing) => new Pane(listing));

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
    pane.show(true);
    remember();
    document.querySelector(".shown")?.classList.remove("shown");
    pane.element.scrollIntoView({ inline: "nearest" });
    pane.reveal(fact.line).classList.add("shown");
  });
  return button;
}

/** @param {number} entry */
function drawFacts(entry) {
  const all = panes.flatMap((pane) => pane.facts(entry).map((fact) => ({ pane, fact })));
  const columns = factKinds.map(([kind, title, describe]) => {
    const found = all.filter(({ fact }) => fact.kind === kind);
    const list = make("div", "", ...found.slice(0, batch).map(({ pane, fact }) => factButton(pane, fact, describe(fact))));
    if (found.length === 0) list.append(make("span", "empty", "none"));
    if (found.length > batch) list.append(make("span", "empty", `and ${found.length - batch} more: pick a function`));
    const column = make("section", "", make("h3", kind, `${title} `, make("small", "", String(found.length))), list);
    column.dataset.kind = kind;
    return column;
  });
  byId("facts").replaceChildren(...columns);
}

const links = entries.map(({ name, depth }, entry) => {
  const compiled = listings.some((listing) => listing.name === "asm" && listing.views[entry]);
  const link = lead(make("a", compiled ? "" : "empty", name), entry);
  link.style.paddingLeft = `${10 + 8 * Math.min(depth, 6)}px`;
  return link;
});

function drawEntries() {
  const wanted = /** @type {HTMLInputElement} */ (byId("filter")).value.trim().toLowerCase();
  const list = document.createDocumentFragment();
  let group = "";
  entries.forEach((entry, i) => {
    if (!entry.name.toLowerCase().includes(wanted)) return;
    if (entry.group !== group) list.append(make("h3", "", (group = entry.group)));
    list.append(links[i]);
  });
  if (list.childElementCount === 0) list.append(make("p", "remark", "No function has that name."));
  byId("entries").replaceChildren(list);
}

let selected = -1;

/** Writes the state to the address, with no new step in the history. */
function remember() {
  const shown = panes.filter((pane) => !pane.element.hidden).map((pane) => pane.listing.name);
  const address = new URLSearchParams({ f: addresses[selected] });
  if (shown.length < panes.length) address.set("show", shown.join(" "));
  history.replaceState(null, "", `#${address}`);
}

function follow() {
  const shown = state().get("show")?.split(" ");
  if (shown) for (const pane of panes) pane.show(shown.includes(pane.listing.name));
  links[selected]?.removeAttribute("aria-current");
  selected = Math.max(0, addresses.indexOf(state().get("f") ?? ""));
  links[selected].setAttribute("aria-current", "true");
  links[selected].scrollIntoView({ block: "nearest" });
  byId("name").textContent = entries[selected].name;
  byId("status").textContent = "Point at a variable to see its uses.";
  for (const pane of panes) pane.select(selected);
  drawFacts(selected);
  remember();
}

/** Lights up the other mentions of what the pointer is on. They stay lit, so that one can scroll to them. @param {Event} event */
function point({ target }) {
  const pane = panes.find(({ code }) => target instanceof Node && code.contains(target));
  if (!pane || !(target instanceof HTMLElement) || !target.dataset.key) return;
  for (const old of document.querySelectorAll(".same")) old.classList.remove("same");
  for (const same of document.querySelectorAll(`[data-key="${target.dataset.key}"]`)) same.classList.add("same");
  const count = pane.count(Number(target.dataset.key));
  byId("status").textContent = `${target.textContent} appears ${count === 1 ? "once" : `${count} times`} in this view of ${pane.listing.title}.`;
}

for (const pane of panes) {
  pane.show(true);
  pane.toggle.addEventListener("click", () => {
    pane.show(Boolean(pane.element.hidden));
    remember();
  });
  byId("stages").append(pane.toggle);
  byId("panes").append(pane.element);
}
byId("panes").addEventListener("mouseover", point);
byId("panes").addEventListener("focusin", point);
byId("filter").addEventListener("input", drawEntries);
byId("filter").addEventListener("keydown", ({ key }) => {
  if (key === "Enter") byId("entries").querySelector("a")?.click();
});
document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === byId("filter")) return;
  event.preventDefault();
  byId("filter").focus();
});
byId("theme").addEventListener("click", () => {
  const { dataset } = document.documentElement;
  const dark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = dark ? "light" : "dark";
});
addEventListener("hashchange", follow);
drawEntries();
follow();
