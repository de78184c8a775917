// Package generate makes random OCaml programs that are well typed and
// come to an end, and shrinks them.
//
// Generation goes from a type to an expression of that type, mostly through a
// table of templates:
//
//	"b list", "(List.map «a b fun» «a list»)"
//
// Recursion only follows a counter or an argument's structure (but see Endless), and no
// mutable place that an expression can name holds a function. A program prints
// its results and traces its effects, and lets no exception escape, so many
// can share one compilation. Its seed gives it a Family, which says how it
// casts and whether its space is measured, and a theme of preferred types.
package generate

import (
	_ "embed"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode"
)

//go:embed prelude.ml
var prelude string

// Narrow, put before a Source, makes an OCaml with wider ints compute with 31 bits.
//
//go:embed narrow.ml
var Narrow string

// Program is one generated module.
type Program struct {
	Seed   uint64
	root   *node
	shrunk bool
}

// New returns the program of that seed.
func New(seed uint64) *Program {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), Family: FamilyOf(seed), rules: expressions, types: map[string]*typ{}}
	if g.chooseTheme(); g.Endless {
		return &Program{Seed: seed, root: g.endless()}
	}
	return &Program{Seed: seed, root: g.items()}
}

// Heading starts the line that a program prints first, before its seed.
const Heading = "\nprogram "

// Source returns a file that runs programs in order.
func Source(programs ...*Program) string {
	var b strings.Builder
	for _, p := range programs {
		fmt.Fprintf(&b, "\nlet () = print_string %q\n", fmt.Sprint(Heading, p.Seed, "\n"))
		fmt.Fprintf(&b, "module Program%d = struct\n%send\n", p.Seed, strings.ReplaceAll(p.root.String(), binder, ""))
	}
	return preludeOf(b.String()) + b.String()
}

// Constructs lists, sorted, those that p uses.
func (p *Program) Constructs() []string {
	var all []string
	p.root.walk(func(n *node) { all = append(all, n.constructs...) })
	slices.Sort(all)
	return slices.Compact(all)
}

type generator struct {
	*rand.Rand
	Family
	theme
	// rules are the templates of expressions.
	rules []template
	// constant is the small int that this program's tests prefer.
	constant string
	names    int
	types    map[string]*typ
	// declared holds the variants and records so far, and recent the types worth meeting again.
	declared, recent []*typ
	// natural is the type O | S of t, if the program has one.
	natural *typ
}

// fresh makes a name that nothing else in the program has.
func (g *generator) fresh(stem string) string {
	g.names++
	return fmt.Sprintf("%s_%d", stem, g.names)
}

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func pick[T any](g *generator, from []T) T { return from[g.IntN(len(from))] }

func (g *generator) oneOf(from ...string) string { return pick(g, from) }

// Shrunk reports whether p came from Shrink, so that its seed no longer says what it is.
func (p *Program) Shrunk() bool { return p.shrunk }

func words(text string) iter.Seq[string] {
	return strings.FieldsFuncSeq(text, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// preludeOf returns the items of the prelude that source needs. The others would cost time, and might cast.
func preludeOf(source string) string {
	var items []string
	for line := range strings.Lines(prelude) {
		if line[0] == ' ' {
			items[len(items)-1] += line
		} else if line != "\n" {
			items = append(items, line)
		}
	}
	needed, kept := map[string]bool{}, ""
	need := func(text string) {
		for word := range words(text) {
			needed[word] = true
		}
	}
	need(source)
	for _, item := range slices.Backward(items) {
		if name := slices.Collect(words(strings.Replace(item, "let rec ", "let ", 1)))[1]; needed[name] && !strings.HasPrefix(item, "(*") {
			need(item)
			kept = item + kept
		}
	}
	return kept
}

// Range returns the programs of count seeds, from first on.
func Range(first, count uint64) []*Program {
	programs := make([]*Program, count)
	for i := range programs {
		programs[i] = New(first + uint64(i))
	}
	return programs
}
