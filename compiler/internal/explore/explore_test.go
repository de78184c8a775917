package explore

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"rules_ml/compiler/internal/build"
	"rules_ml/compiler/internal/cache"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/pipeline"
)

func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "cache")
	if err != nil || os.Setenv("ML_CACHE", folder) != nil {
		panic("no folder for the cache")
	}
	defer func() { _ = os.RemoveAll(folder) }()
	m.Run()
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func sample() pipeline.Source {
	return pipeline.Source{Path: "sample.ml", Data: must(os.ReadFile("testdata/sample.ml"))}
}

func options(optimize bool) *pipeline.Options {
	o := pipeline.Defaults()
	o.Optimize, o.Validate = optimize, true
	return o
}

// explored is a page, and the explorer that made it.
type explored struct {
	*Explorer
	html []byte
}

func exploreWith(o *pipeline.Options, sources ...pipeline.Source) explored {
	x := New(o)
	return explored{x, must(x.Page(must((&build.Builder{Options: o, Cache: cache.Open()}).Check(sources))))}
}

func (x explored) view(l *listing, name string) *view {
	return l.Views[slices.IndexFunc(x.Entries, func(e *entry) bool { return e.Name == name })]
}

func (l *listing) textOf(v *view) string {
	var text strings.Builder
	for _, r := range v.Ranges {
		for _, line := range l.Lines[r[0]:r[1]] {
			for _, part := range line {
				if marked, is := part.([]any); is {
					part = marked[0]
				}
				text.WriteString(part.(string))
			}
			text.WriteByte('\n')
		}
	}
	return text.String()
}

// To follow origins must change no code.
func TestListingsAreTheDumps(t *testing.T) {
	for _, change := range []func(*pipeline.Options){
		func(*pipeline.Options) {},
		func(o *pipeline.Options) { o.Optimize = false },
		func(o *pipeline.Options) { o.CPS, o.Target = "onepass", pipeline.Targets[1] },
	} {
		shown, dumped := options(true), &build.Builder{Options: options(true), Cache: cache.Open()}
		change(shown)
		change(dumped.Options)
		x, program := exploreWith(shown, sample()), must(dumped.Check([]pipeline.Source{sample()}))
		if l := x.listing("source"); l.textOf(l.Views[0]) != string(sample().Data) {
			t.Errorf("the source is shown as\n%s", l.textOf(l.Views[0]))
		}
		for _, ir := range chain.All {
			l := x.listing(string(ir))
			if ir == chain.Nml {
				l = x.Listings[slices.Index(x.Listings, x.listing("fml"))-1]
			}
			var dump strings.Builder
			if err := must(dumped.Modules(program, ir))[0].Print(&dump); err != nil || l.textOf(l.Views[0]) != dump.String() {
				t.Errorf("with %s, the listing %s is not the dump (%v)", x.Flags, l.Name, err)
			}
		}
	}
}

func TestAFunctionIsFollowed(t *testing.T) {
	for _, optimize := range []bool{false, true} {
		x := exploreWith(options(optimize), sample())
		for _, name := range []string{"size", "weigher.weigh", "Make.climb"} {
			for _, l := range x.Listings {
				v := x.view(l, name)
				if v == nil || (v.Own == 0) != (l.Name == "cam" && name != "size") {
					t.Errorf("with %s, %s has the view %v in %s", x.Flags, name, v, l.Name)
				} else if text := l.textOf(&view{Ranges: v.Ranges[:max(v.Own, 1)]}); l.Name == "fml" && !strings.Contains(strings.SplitN(text, "\n", 2)[0], "func ") {
					t.Errorf("with %s, %s starts with data:\n%s", x.Flags, name, text)
				} else if strings.Contains(text, "pair_up") || strings.Contains(text, "Sample.fold") {
					t.Errorf("with %s, %s has other code in %s:\n%s", x.Flags, name, l.Name, text)
				}
			}
		}
	}
}

func TestAConstantIsFound(t *testing.T) {
	x := exploreWith(options(false), sample())
	l := x.listing("eml")
	if v := x.view(l, "Threes.step"); v == nil || !strings.HasSuffix(l.textOf(v), "(* step *) = 3\n") {
		t.Errorf("step has the view %v", v)
	}
}

func TestInlinedCodeIsFound(t *testing.T) {
	x := exploreWith(options(true), sample())
	l := x.listing("optimised")
	if v := x.view(l, "fold"); v == nil || v.Notice.Kind != inlined || len(v.Lit) == 0 || !strings.Contains(l.textOf(v), "loop") {
		t.Errorf("fold, which is inlined, has the view %v", v)
	}
	last := slices.IndexFunc(x.Entries, func(e *entry) bool { return strings.HasPrefix(e.Name, "let () =") })
	if l = x.listing("asm"); !strings.Contains(l.textOf(l.Views[last]), "init:") || strings.Contains(l.textOf(l.Views[last]), "output_string:") {
		t.Errorf("the top-level code is not that of the initialiser alone:\n%s", l.textOf(l.Views[last]))
	}
}

func TestFacts(t *testing.T) {
	x := exploreWith(options(false), sample())
	for name, want := range map[string]string{
		"fold":    "direct fold []; indirect f%1 []; roots f%1 [f%1 rest%5]; roots fold []",
		"weigher": "closure weigh [scale offset]",
		"pair_up": "direct size []; direct size []; roots size [items%1 other%2]; roots size [items%1]",
	} {
		var got []string
		for _, l := range x.Listings {
			for _, f := range l.Facts {
				if slices.ContainsFunc(x.view(l, name).Ranges, func(r [2]int) bool { return r[0] <= f.Line && f.Line < r[1] }) {
					got = append(got, fmt.Sprint(f.Kind, " ", f.Subject, " ", f.Names))
				}
			}
		}
		if slices.Sort(got); strings.Join(got, "; ") != want {
			t.Errorf("the facts of %s are %q, want %s", name, got, want)
		}
	}
}

func TestTextStaysText(t *testing.T) {
	source := sample()
	source.Path = "</title><b>/sample.ml"
	source.Data = append(source.Data, "let latin1 = \"\xe9\u2028\"\n"...)
	html := exploreWith(options(false), source).html
	for text, want := range map[string]int{"</script": 2, "<script": 2, "</title": 1, "<!--": 0, "<img": 0, "<b>": 0, "\xe9": 0} {
		if got := bytes.Count(html, []byte(text)); got != want {
			t.Errorf("the page has %q %d times, want %d", text, got, want)
		}
	}
}

func TestPagesAreReproducible(t *testing.T) {
	sources := []pipeline.Source{sample(), {Path: "empty.ml"}, {Path: "user.ml", Data: []byte("let () = print_int (Sample.size [1])")}}
	if !bytes.Equal(exploreWith(options(true), sources...).html, exploreWith(options(true), sources...).html) {
		t.Error("two pages of one program differ")
	}
}
