// Package generate makes random OCaml programs that are well typed and
// terminate, and shrinks them.
//
// Generation goes from a type to an expression of that type, mostly through a
// table of templates:
//
//	"b list", "(List.map «a b fun» «a list»)"
//
// Recursion only follows a counter or the structure of an argument, and no
// mutable place that an expression can name holds a function. A program prints
// its results and traces its effects, and lets no exception escape, so many
// can share one compilation.
package generate

import (
	_ "embed"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
)

// Prelude is the text that must come before programs.
//
//go:embed prelude.ml
var Prelude string

// Narrow, put before Prelude, makes an OCaml with wider ints compute with 31 bits.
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
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), types: map[string]*typ{}}
	g.favour()
	return &Program{Seed: seed, root: g.items()}
}

// Heading starts the line that a program prints first, before its seed.
const Heading = "\nprogram "

// Source returns the text of programs, which run in order after Prelude.
func Source(programs ...*Program) string {
	var b strings.Builder
	for _, p := range programs {
		fmt.Fprintf(&b, "\nlet () = print_string %q\n", fmt.Sprint(Heading, p.Seed, "\n"))
		fmt.Fprintf(&b, "module Program%d = struct\n%send\n", p.Seed, strings.ReplaceAll(p.root.String(), binder, ""))
	}
	return b.String()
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
	names int
	types map[string]*typ
	// declared holds the variants and records so far, and recent the types worth meeting again.
	declared, recent []*typ
	// favoured constructs are likelier in this program, so that they meet one another.
	favoured map[string]bool
}

func (g *generator) favour() {
	g.favoured = map[string]bool{}
	for range 4 {
		g.favoured[pick(g, expressions).constructs[0]] = true
	}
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

var word = regexp.MustCompile(`\w+`)

// PreludeOf returns the part of Prelude that source needs.
func PreludeOf(source string) string {
	var items []string
	for line := range strings.Lines(Prelude) {
		if line[0] == ' ' {
			items[len(items)-1] += line
		} else if line != "\n" {
			items = append(items, line)
		}
	}
	needed, kept := word.FindAllString(source, -1), ""
	for _, item := range slices.Backward(items) {
		words := word.FindAllString(strings.Replace(item, "let rec ", "let ", 1), -1)
		if slices.Contains(needed, words[1]) {
			needed, kept = append(needed, words...), item+kept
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
