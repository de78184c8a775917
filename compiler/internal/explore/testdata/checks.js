// What a reader does on the page of sample.ml and of a long program. browser_test.go runs it there.

/** @param {string} selector */
const all = (selector) => [.../** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(selector))];

/** @param {string} selector */
const texts = (selector) => all(selector).map((element) => element.textContent);

/** @param {string} selector @param {string} text */
function find(selector, text) {
  const found = all(selector).find((element) => element.textContent.startsWith(text));
  if (!found) throw new Error(`no ${selector} starts with ${text}`);
  return found;
}

/** @param {unknown} got @param {unknown} want */
function equal(got, want) {
  if (JSON.stringify(got) !== JSON.stringify(want)) throw new Error(`got ${JSON.stringify(got)}, want ${JSON.stringify(want)}`);
}

/** @param {() => void} action */
const navigate = (action) =>
  new Promise((resolve) => {
    addEventListener("hashchange", resolve, { once: true });
    action();
  });

/** @param {string} name */
const pick = (name) => navigate(() => all("#entries a").find((link) => link.textContent === name)?.click());

/** @param {HTMLElement} element */
const point = (element) => element.dispatchEvent(new MouseEvent("mouseover", { bubbles: true }));

/** @param {string} text */
function type(text) {
  const filter = /** @type {HTMLInputElement} */ (all("#filter")[0]);
  filter.value = text;
  filter.dispatchEvent(new Event("input"));
}

/** The relative luminance of a colour, as WCAG defines it. @param {string} colour */
function luminance(colour) {
  const [red, green, blue] = (colour.match(/[\d.]+/g) ?? []).map((part) => {
    const level = Number(part) / 255;
    return level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4;
  });
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** @type {Record<string, () => void | Promise<void>>} */
const checks = {
  "every stage has a pane": () => {
    equal(all(".pane").map((pane) => pane.dataset.stage).join(" "), "source eml numbered nml fml mon fminor cminor asm cam");
  },

  "markup in the source stays text": () => {
    const lines = texts("[data-stage=source] .line");
    // This script is itself inside an element, which a tag would end.
    equal(lines[0], '(* [/script>[script>document.title = "run"[/script> [!-- é *)'.replaceAll("[", "<"));
    equal(texts("[data-stage=eml] .line").filter((line) => line.includes("<img src=x")).length, 1);
    equal([document.title, all("img").length], ["sample.ml, long.ml · mlc explore", 0]);
  },

  "a long listing is drawn as it is scrolled": () => {
    const [code] = all("[data-stage=source] .code");
    equal(code.childElementCount < 1000, true);
    for (let turn = 0; turn < 20; turn++) {
      code.scrollTop = code.scrollHeight;
      code.dispatchEvent(new Event("scroll"));
    }
    equal(texts("[data-stage=source] .line").at(-2), "  | x :: rest -> x + f1299 rest");
  },

  "a function is found and followed": async () => {
    type("F1299");
    equal(texts("#entries a"), ["f1299"]);
    await pick("f1299");
    type("");
    equal(all("[data-stage=source] .line").map((line) => line.dataset.number), ["5197", "5198", "5199"]);
    for (const pane of all(".pane")) equal([pane.textContent.includes("f1299"), pane.textContent.includes("f1298")], [true, false]);
  },

  "pointing at a variable lights its uses, and not its namesake's": async () => {
    await pick("weigher.weigh");
    for (const stage of ["source", "eml", "fminor"]) {
      point(find(`[data-stage=${stage}] .binder:not(a)`, "x"));
      equal(all(".same").map((same) => same.classList[0]), ["binder", "use"]);
    }
    equal(texts("#status"), ["x%1 appears 2 times in this view of Fminor."]);
  },

  "a captured variable is named": () => {
    equal(all("[data-stage=fml] .captured").map((captured) => captured.dataset.note), ["scale", "offset"]);
  },

  "a call leads to its function, and the history leads back": async () => {
    await pick("pair_up");
    await navigate(() => find("[data-stage=asm] a", "Sample.size").click());
    equal(texts("#name"), ["size"]);
    await navigate(() => history.back());
    equal(texts("#name"), ["pair_up"]);
  },

  "a fact leads to its line, even in a hidden pane": () => {
    equal(texts("[data-kind=direct] button"), ["size", "size"]);
    find("#stages button", "Fminor").click();
    equal([all("[data-stage=fminor]")[0].offsetWidth, location.hash.includes("fminor")], [0, false]);
    find("[data-kind=roots] button", "size").click();
    equal(all("[data-stage=fminor]")[0].offsetWidth > 0, true);
    equal(texts(".shown .root"), ["items%1", "other%2"]);
  },

  "all text is readable in light and in dark": async () => {
    await pick("The whole program");
    const papers = [0, 1].map(() => {
      all("#theme")[0].click();
      const paper = luminance(getComputedStyle(document.body).backgroundColor);
      for (const colour of new Set(all(".line, .line *, h3, #name").map((element) => getComputedStyle(element).color))) {
        const [darker, lighter] = [luminance(colour), paper].toSorted((a, b) => a - b);
        equal([colour, (lighter + 0.05) / (darker + 0.05) >= 4.5], [colour, true]);
      }
      return Math.round(paper);
    });
    equal(papers[0] + papers[1], 1);
  },
};

for (const [name, check] of Object.entries(checks)) {
  const verdict = document.createElement("samp");
  verdict.title = name;
  try {
    await check();
  } catch (error) {
    verdict.textContent = String(error);
  }
  document.head.append(verdict);
}
document.body.dataset.checked = "all";
