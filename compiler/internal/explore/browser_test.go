//go:build browser

package explore

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rules_ml/compiler/internal/pipeline"
)

var builtPage = flag.String("page", "", "the page of the corpus's nqueens at -O2, as Bazel has built it")

// long is a program of more than 5,000 lines.
func long() pipeline.Source {
	var text strings.Builder
	text.WriteString("let base = Sys.opaque_identity 1\n")
	for i := range 1300 {
		fmt.Fprintf(&text, "let rec f%d = function\n  | [] -> %[1]d\n  | x :: rest -> x + base + f%[1]d rest\n\n", i)
	}
	return pipeline.Source{Path: "long.ml", Data: []byte(text.String())}
}

// check is something that a reader does on a page, which is open at the whole program.
type check struct {
	name, page string
	run        func(v visitor, path string)
}

// basicChecks run in Chromium alone, to save time, and checks in Firefox too.
var basicChecks = []check{
	{"every stage has a pane", "sample", everyStageHasAPane},
	{"markup stays text", "sample", markupStaysText},
	{"a variable is told from its namesake", "sample", aVariableIsToldFromItsNamesake},
	{"a fact leads to its line", "sample", aFactLeadsToItsLine},
	{"text is readable in both themes", "sample", textIsReadable},
	{"a long listing is drawn as it is scrolled", "long", aLongListingIsDrawn},
}

var checks = []check{
	{"uses are lit further down", "long", usesAreLitFurtherDown},
	{"count_line is inlined", "wordcount", isInlined("count_line")},
	{"satisfy is inlined", "combinators", isInlined("satisfy")},
	{"a value has its data", "backtrack", aValueHasItsData},
	{"line directives mix nothing up", "generated", lineDirectivesMixNothingUp},
	{"qualified names are links and uses", "paths", qualifiedNamesAreUses},
	{"search prefers the exact name", "paths", searchPrefersTheExactName},
	{"unused, inlined and folded differ", "fates", fatesDiffer},
	{"panes start at the shaded code", "nqueens", panesStartAtTheShadedCode},
	{"search takes the module's name", "nqueens", searchTakesTheModule},
	{"the keyboard is enough", "nqueens", theKeyboardIsEnough},
	{"a narrow window is readable", "nqueens", aNarrowWindowIsReadable},
	{"back and reload keep the place", "nqueens", backAndReloadKeepThePlace},
	{"an unknown name gets a message", "nqueens", anUnknownNameGetsAMessage},
}

func TestInBrowsers(t *testing.T) {
	folder, pages := t.TempDir(), map[string]string{}
	write := func(name string, optimize bool, sources ...pipeline.Source) {
		pages[name] = filepath.Join(folder, name+".html")
		must(0, os.WriteFile(pages[name], exploreWith(options(optimize), sources...).html, 0o600))
	}
	write("sample", false, sample())
	write("long", false, long())
	write("generated", false, sourcesAt("testdata/generated.ml")...)
	write("paths", false, sourcesAt("testdata/lib.ml", "testdata/paths.ml")...)
	write("fates", true, sourcesAt("testdata/fates.ml")...)
	for name, optimize := range map[string]bool{"wordcount": true, "combinators": true, "nqueens": true, "backtrack": false} {
		write(name, optimize, sourcesAt(corpus()[name]...)...)
	}
	runChecks(t, pages)
}

func TestBazelsPage(t *testing.T) {
	if *builtPage == "" {
		t.Skip("it needs -page")
	}
	runChecks(t, map[string]string{"nqueens": must(filepath.Abs(*builtPage))})
}

// runChecks runs, in each browser, those that are for one of the pages.
func runChecks(t *testing.T, pages map[string]string) {
	for name, start := range map[string]func(*testing.T) driver{"Chromium": startChromium, "Firefox": startFirefox} {
		t.Run(name, func(t *testing.T) {
			send := start(t)
			visitor{t, send}.do(resize, object{"width": 1400, "height": 800})
			chosen := checks
			if name == "Chromium" {
				chosen = slices.Concat(basicChecks, checks)
			}
			for _, c := range chosen {
				if path := pages[c.page]; path != "" {
					t.Run(c.name, func(t *testing.T) {
						v := visitor{t, send}
						v.open(path, "")
						c.run(v, path)
					})
				}
			}
		})
	}
}

func everyStageHasAPane(v visitor, _ string) {
	v.expect(`all(".pane").map((pane) => pane.dataset.stage).join(" ")`, "source eml numbered nml fml mon fminor cminor asm cam")
}

func markupStaysText(v visitor, _ string) {
	v.expect(`texts("[data-stage=source] .line")[0]`, `(* </script><script>document.title = "run"</script> <!-- é *)`)
	v.expect(`texts("[data-stage=eml] .line").filter((line) => line.includes("<img src=x")).length`, 1)
	v.expect(`[document.title, all("img").length]`, []any{"sample.ml · mlc explore", 0})
}

func aVariableIsToldFromItsNamesake(v visitor, _ string) {
	v.pick("weigher.weigh")
	for _, stage := range []string{"source", "eml", "fminor"} {
		v.point(`all("[data-stage=` + stage + `] .binder:not(a)").find((binder) => binder.textContent.startsWith("x"))`)
		v.expect(`all("[data-stage=`+stage+`] .same").map((same) => same.classList[0])`, []string{"binder", "use"})
	}
	v.expect(`one("#status").textContent`, "x%1 appears 2 times in this view of Fminor.")
	v.expect(`all("[data-stage=fml] .captured").map((captured) => captured.dataset.note)`, []string{"scale", "offset"})
}

func aFactLeadsToItsLine(v visitor, _ string) {
	v.pick("pair_up")
	v.expect(`texts("[data-kind=direct] button")`, []string{"size", "size"})
	v.click(`named("#stages button", "Fminor")`)
	v.expect(`[one("[data-stage=fminor]").offsetWidth, location.hash.includes("fminor")]`, []any{0, false})
	v.click(`one("[data-kind=roots] button")`)
	v.expect(`[one("[data-stage=fminor]").offsetWidth > 0, texts(".shown .root")]`, []any{true, []string{"items%1", "other%2"}})
}

// luminance is that of a colour, as WCAG defines it.
const luminance = `((colour) => colour.match(/[\d.]+/g).slice(0, 3).reduce((sum, part, i) =>
  sum + [0.2126, 0.7152, 0.0722][i] * (part / 255 <= 0.04045 ? part / 255 / 12.92 : ((part / 255 + 0.055) / 1.055) ** 2.4), 0))`

const paper = luminance + `(getComputedStyle(document.body).backgroundColor)`

func textIsReadable(v visitor, _ string) {
	for range 2 {
		dark := v.value(paper + ` < 0.5`)
		v.click(`one("#theme")`)
		v.expect(paper+` > 0.5`, dark)
		v.expect(`[...new Set(all(".line, .line *, h3, #name").map((element) => getComputedStyle(element).color))].filter((colour) => {
			const [darker, lighter] = [`+luminance+`(colour), `+paper+`].sort((a, b) => a - b);
			return (lighter + 0.05) / (darker + 0.05) < 4.5;
		})`, []any{})
	}
}

// scrollDown scrolls the source to its end, again and again until it has drawn so many lines.
func scrollDown(v visitor, lines int) {
	v.Helper()
	const code = `one("[data-stage=source] .code")`
	for drawn := 300; drawn < lines; drawn += 300 {
		v.expect(fmt.Sprintf(`(%s.scrollTop = %[1]s.scrollHeight, %[1]s.childElementCount > %d)`, code, drawn+1), true)
	}
}

func aLongListingIsDrawn(v visitor, _ string) {
	v.expect(`all("[data-stage=source] .line").length < 1000`, true)
	scrollDown(v, 5200)
	v.expect(`texts("[data-stage=source] .line").at(-2)`, "  | x :: rest -> x + base + f1299 rest")
	v.press("/F1299")
	v.expect(`texts("#entries a")`, []string{"f1299"})
	v.press(enterKey)
	v.expect(`all("[data-stage=source] .line").map((line) => line.dataset.number)`, []string{"5198", "5199", "5200"})
	v.expect(`texts(".pane").filter((text) => !text.includes("f1299") || text.includes("f1298"))`, []any{})
}

func usesAreLitFurtherDown(v visitor, _ string) {
	v.point(`named("[data-stage=source] .binder", "base")`)
	v.expect(`one("#status").textContent`, "base appears 1301 times in this view of Source.")
	scrollDown(v, 900)
	v.expect(`texts("[data-number='400'] .same, [data-number='800'] .same")`, []string{"base", "base"})
}

const lateStages = `["optimised", "fml", "mon", "fminor", "cminor", "asm"]`

func isInlined(name string) func(visitor, string) {
	return func(v visitor, _ string) {
		v.pick(name)
		v.expect(lateStages+`.filter((stage) => !one("[data-stage=" + stage + "] .lit") ||
			!/^Inlined into /.test(one("[data-stage=" + stage + "] .notice").textContent))`, []any{})
		host := v.value(`one("[data-stage=fminor] .notice a").textContent`)
		v.click(`one("[data-stage=fminor] .notice a")`)
		v.expect(`one("#name").textContent`, host)
	}
}

func aValueHasItsData(v visitor, _ string) {
	v.pick("nodes")
	v.expect(`texts("[data-stage=cminor] .line")[0].startsWith("data @Backtrack.nodes..data")`, true)
	v.expect(`texts("[data-stage=asm] .line").slice(0, 3)`, []string{"\t.long 1024", "Backtrack.nodes..data:", "\t.long 1"})
}

func lineDirectivesMixNothingUp(v visitor, _ string) {
	for name, factor := range map[string]string{"a": "1111", "b": "2222", "c": "3333"} {
		v.pick(name)
		v.expect(`[...new Set(texts(".code").map((text) => [...new Set(text.match(/1111|2222|3333/g))].join()))]`, []string{factor})
	}
}

func qualifiedNamesAreUses(v visitor, _ string) {
	for name, mentions := range map[string]int{"helper": 5, "g": 8, "inner": 2} {
		v.point(fmt.Sprintf(`named("[data-stage=source] .binder", %q)`, name))
		v.expect(`[...new Set(texts("[data-stage=source] .same")), all("[data-stage=source] .same").length]`, []any{name, mentions})
	}
	for name, entry := range map[string]string{"helper": "helper", "g": "M.g"} {
		v.pick("use")
		v.click(fmt.Sprintf(`named("[data-stage=source] a", %q)`, name))
		v.expect(`one("#name").textContent`, entry)
	}
}

func searchPrefersTheExactName(v visitor, _ string) {
	v.press("/map" + enterKey)
	v.expect(`[one("#name").textContent, texts("#entries a").slice(0, 2)]`, []any{"map", []string{"map", "map_all"}})
}

func searchTakesTheModule(v visitor, _ string) {
	v.press("/Nqueens.safe" + enterKey)
	v.expect(`one("#name").textContent`, "safe")
}

func fatesDiffer(v visitor, _ string) {
	for name, words := range map[string]string{"never": "Never used", "scaled": "Inlined into", "square": "Folded to a constant"} {
		v.pick(name)
		v.expect(fmt.Sprintf(`one("[data-stage=asm] .notice").textContent.slice(0, %d)`, len(words)), words)
	}
}

func panesStartAtTheShadedCode(v visitor, path string) {
	const astray = `.filter((stage) => {
		const [pane, notice, code, lit] = ["", ".notice", ".code", ".lit"].map((part) => one("[data-stage=" + stage + "] " + part));
		return !inSight(notice, pane) || !notice.textContent.startsWith("Inlined into ") || !inSight(lit, code);
	})`
	v.pick("safe")
	v.expect(lateStages+astray, []any{})
	v.expect(`topLine("asm") > 0`, true)
	v.expect(`(one("[data-stage=asm] .code").scrollTop = 1e6, inSight(one("[data-stage=asm] .notice"), one("[data-stage=asm]")))`, true)

	v.open(path, "f=safe&show=source")
	v.click(`all("#stages button").at(-2)`)
	v.expect(`["asm"]`+astray, []any{})
}

func theKeyboardIsEnough(v visitor, _ string) {
	const focusedPane = `document.activeElement.closest(".pane")?.dataset.stage`
	for tabs := 0; v.value(focusedPane) != "source"; tabs++ {
		if v.press(tabKey); tabs > 10 {
			v.Fatal("Tab does not soon reach the panes")
		}
	}
	v.press(tabKey)
	v.expect(focusedPane, "eml")

	v.press("/zzz" + tabKey + "/safe")
	v.expect(`one("#filter").value`, "safe")
	v.press(downKey + enterKey)
	v.expect(`one("#name").textContent`, "safe")
	v.press("2")
	v.expect(focusedPane, "eml")

	v.press("1" + rightKey + rightKey)
	v.expect(`[document.activeElement.className, all("[data-stage=source] .same").length > 1]`, []any{"binder same", true})
	v.press("n")
	v.expect(`document.activeElement === all("[data-stage=source] .same")[1]`, true)
}

// The page is put in a frame, since no browser makes its window so narrow.
func aNarrowWindowIsReadable(v visitor, path string) {
	frame := filepath.Join(v.TempDir(), "frame.html")
	must(0, os.WriteFile(frame, fmt.Appendf(nil, `<iframe src="file://%s" width="400" height="600"></iframe>`, path), 0o600))
	v.open(frame, "")
	v.do(toFrame, object{"id": v.value(`one("iframe")`)})
	v.expect(`[innerWidth, document.documentElement.scrollWidth, one("nav").offsetWidth]`, []int{400, 400, 0})
	v.expect(`[one(".code").offsetWidth > 380, one(".code").offsetHeight > 350]`, []bool{true, true})
	v.click(`one("#menu")`)
	v.pick("safe")
	v.expect(`one("nav").offsetWidth`, 0)
	v.click(`one("#about summary")`)
	v.expect(`all("#facts h3").map((h) => h.offsetHeight > 0 && h.scrollWidth <= h.clientWidth)`, []bool{true, true, true, true})
}

func backAndReloadKeepThePlace(v visitor, _ string) {
	const (
		link  = `all("[data-stage=asm] a").at(-1)`
		place = `[one("#name").textContent, topLine("asm"), Math.round(one("#panes").scrollLeft), ` + paper + `]`
	)
	v.click(`one("#theme")`)
	v.pick("safe")
	v.point(link)
	v.expect(`topLine("asm") > 0 && one("#panes").scrollLeft > 0`, true)
	before := v.value(place)
	v.click(link)
	v.expect(`one("#name").textContent === "safe"`, false)
	v.do(back, object{})
	v.expect(place, before)

	v.value(`one("[data-stage=asm] .code").scrollTop -= 90`)
	before = v.value(place)
	v.do(refresh, object{})
	v.expect(place, before)
}

func anUnknownNameGetsAMessage(v visitor, path string) {
	v.open(path, "f=%3Cb%3Enowhere&show=nothing")
	v.expect(`[inSight(one("#message"), document.body), one("#message").textContent, all(".pane[hidden]").length]`, []any{
		true, "This page has no function called “<b>nowhere”, so it shows the whole program. This page has no stage called “nothing”.", 0,
	})
	v.pick("safe")
	v.expect(`one("#message").hidden`, true)
}
