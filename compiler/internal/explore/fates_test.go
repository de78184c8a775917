package explore

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"rules_ml/compiler/internal/pipeline"
)

func (x explored) entry(name string) *entry {
	return x.Entries[slices.IndexFunc(x.Entries, func(e *entry) bool { return e.Name == name })]
}

// notice gives what the pane of a listing says of an entry, with the first word of each name.
func (x explored) notice(listing, name string) string {
	n := x.entry(name).Gone
	if v := x.view(x.listing(listing), name); v != nil {
		n = v.Notice
	}
	text := string(n.Kind)
	for _, id := range n.Entries {
		text += " " + strings.Fields(x.Entries[id].Name)[0]
	}
	return text
}

func TestWhatBecameOfADefinition(t *testing.T) {
	x := exploreWith(options(true), sourcesAt("testdata/fates.ml")...)
	for name, want := range map[string]string{
		"never": "unused", "only_by_never": "unused", "outer.idle": "unused", "Make.unwanted": "unused",
		"square": "folded let", "next_square": "folded let", "size": "folded", "area": "folded let",
		"same": "dissolved let", "synonym": "alias scaled", "dead": "removed", "input": "at start",
		"shout": "inlined let", "scaled": "inlined let", "outer": "inlined let", "Make.wanted": "inlined let",
	} {
		if got := x.notice("fminor", name); got != want {
			t.Errorf("%s is %q, want %q", name, got, want)
		}
	}
}

// A closure that inlining has copied is known by the function that it was made for.
func TestAHostIsNamedAsItsSymbolIs(t *testing.T) {
	x := exploreWith(options(true), sourcesAt(corpus()["combinators"]...)...)
	for _, listing := range []string{"optimised", "fminor", "asm"} {
		if got := strings.Fields(x.notice(listing, "satisfy")); got[0] != "inlined" || !slices.Contains(got, "symbol") || slices.Contains(got, "<*") {
			t.Errorf("in %s, satisfy is %q", listing, got)
		}
	}
}

func TestALibrarysFunctionCanBeAHost(t *testing.T) {
	x := exploreWith(options(true), pipeline.Source{Path: "sets.ml", Data: []byte(`
		module S = Set.Make (struct type t = int let compare a b = a * 3 - b * 3 end)
		let () = ignore (Sys.opaque_identity S.add)`)})
	for _, listing := range []string{"optimised", "fminor", "asm"} {
		if got := x.notice(listing, "S.compare"); !strings.HasPrefix(got, "inlined ") || !strings.Contains(got, " Sets.#") {
			t.Errorf("in %s, compare is %q", listing, got)
		}
	}
}

// Before the optimiser, and in the CAM's code, all that is more than a second name is still there.
func TestNothingIsGoneEarly(t *testing.T) {
	x := exploreWith(options(true), sourcesAt("testdata/forms.ml")...)
	for _, e := range x.Entries {
		for _, name := range []string{"source", "eml", "numbered", "nml", "cam"} {
			if e.Module != "" && x.aliases[e] == nil && x.listing(name).Views[e.id] == nil {
				t.Errorf("%s is %s in %s", e.Name, e.Gone.Kind, name)
			}
		}
		if e.Gone.Kind == unused != strings.HasSuffix(e.Name, "idle") {
			t.Errorf("if %s is gone, it is %s", e.Name, e.Gone.Kind)
		}
	}
}

func TestLineDirectivesMixNothingUp(t *testing.T) {
	for _, optimize := range []bool{false, true} {
		x := exploreWith(options(optimize), sourcesAt("testdata/generated.ml")...)
		for name, factor := range map[string]string{"a": "1111", "b": "2222", "c": "3333"} {
			for _, l := range x.Listings {
				text := l.textOf(x.view(l, name))
				for _, other := range []string{"1111", "2222", "3333"} {
					if strings.Contains(text, other) != (other == factor) {
						t.Errorf("with %s, %s is in %s:\n%s", x.Flags, name, l.Name, text)
					}
				}
			}
		}
	}
}

func TestDataGoesWithItsDefinition(t *testing.T) {
	source := pipeline.Source{Path: "data.ml", Data: []byte(`let table = [ (7001, "in table") ]
		let rec greet n = if n > 0 then (print_string "in greet"; greet (n - 1); print_int n)
		let () = ignore (Sys.opaque_identity (table, greet))`)}
	for _, optimize := range []bool{false, true} {
		x := exploreWith(options(optimize), source)
		for _, l := range []*listing{x.listing("cminor"), x.listing("asm")} {
			own := func(name string) string {
				v := x.view(l, name)
				return l.textOf(&view{Ranges: v.Ranges[:v.Own]})
			}
			table, greet := own("table"), own("greet")
			if !strings.Contains(table, fmt.Sprint(2*7001+1)) || !strings.Contains(table, "in table") || strings.Contains(table, "in greet") ||
				!strings.Contains(greet, "in greet") || strings.Contains(greet, "in table") {
				t.Errorf("with %s, in %s, table is\n%s\nand greet\n%s", x.Flags, l.Name, table, greet)
			}
		}
	}
}

func TestShadedLinesAreTheInlinedOnes(t *testing.T) {
	x := exploreWith(options(true), sourcesAt("testdata/fates.ml")...)
	for _, l := range x.Listings[slices.Index(x.Listings, x.listing("optimised")) : len(x.Listings)-1] {
		shaded := &view{}
		for _, line := range x.view(l, "scaled").Lit {
			shaded.Ranges = append(shaded.Ranges, [2]int{line, line + 1})
		}
		if text := l.textOf(shaded); !strings.Contains(text, "13") || strings.Contains(text, "output") {
			t.Errorf("in %s, the shaded lines of scaled are\n%s", l.Name, text)
		}
	}
}
