package generate

import "slices"

// Family is what a run of consecutive seeds has in common. The compiler judges
// some things for a whole executable: one cast anywhere, and it believes no
// type. So a program shows most when it is compiled with others of its family.
type Family struct {
	// Cast names the one function by which the programs cast, if they do.
	Cast string
	// Measured programs make payloads, and have long loops.
	Measured bool
	// An Endless program recurses until its stack or its heap is full, and goes on.
	Endless bool
	// Advanced programs also have GADTs, objects and their like.
	Advanced bool
}

const (
	// runLength is the number of seeds from one family to the next.
	runLength = 100
	// One seed in endlessPeriod, the last of a run, has an Endless program.
	endlessPeriod = 24 * runLength
	// From this seed on, all programs are Advanced that are not Measured or Endless; before it, half of those.
	allAdvanced = 1_000_000
	magic       = "Obj.magic"
)

// otherCasts are defined in the prelude.
var otherCasts = []string{"identity_cast", "apply_cast", "field_cast", "repr_cast", "opaque_cast"}

// FamilyOf gives the family of a seed's program.
func FamilyOf(seed uint64) Family {
	const period = 11
	run := seed / runLength
	if seed%endlessPeriod == endlessPeriod-1 {
		return Family{Endless: true}
	}
	family := [period]Family{
		{}, {Cast: magic}, {Measured: true}, {Cast: "opaque_cast"}, {}, {Cast: magic, Measured: true},
		{}, {Cast: magic}, {Measured: true}, {Cast: otherCasts[run/period%uint64(len(otherCasts))]}, {},
	}[run%period]
	family.Advanced = !family.Measured && (run%2 == 0 || seed >= allAdvanced)
	return family
}

// Span is count seeds, from First on.
type Span struct{ First, Count uint64 }

// Batches cuts a span into those of one family and at most size seeds.
func (s Span) Batches(size uint64) (batches []Span) {
	for i := range s.Count {
		seed, last := s.First+i, len(batches)-1
		if i == 0 || batches[last].Count == size || FamilyOf(seed) != FamilyOf(seed-1) {
			batches, last = append(batches, Span{First: seed}), last+1
		}
		batches[last].Count++
	}
	return batches
}

// theme is the types that one program prefers. With few types, most variables
// fit most holes, and the rules for those types meet one another.
type theme struct {
	// bases and forms are drawn from at random, so a word's weight is how often it stands.
	bases, forms []string
	favoured     []string
}

var (
	everyBase = []string{"int", "int", "int", "int", "int", "float", "float", "bool", "string", "int32", "int64", "char", "unit"}
	everyForm = []string{"fun", "fun", "fun", "tuple", "tuple", "tuple", "list", "list", "option", "ref", "array", "lazy_t", "ghost"}

	plainTheme = theme{everyBase, everyForm, nil}
	themes     = []theme{
		plainTheme, plainTheme, plainTheme,
		{[]string{"int", "int", "int", "bool", "bool", "char"}, []string{"option", "option", "tuple", "fun", "list"}, []string{"comparison"}},
		{[]string{"float", "float", "float", "float", "int32", "int64", "int64", "int"}, []string{"ghost", "ghost", "tuple", "fun", "ref", "array"},
			[]string{"placeholders", "loops"}},
		{[]string{"nat", "nat", "nat", "nat", "int", "bool"}, []string{"fun", "fun", "tuple", "list", "array", "ref", "option"}, []string{"naturals"}},
		{[]string{"int", "int", "float", "string"}, []string{"tuple", "tuple", "tuple", "tuple", "fun", "list"}, []string{"tuples"}},
	}
)

// chooseTheme also favours a few constructs at random.
func (g *generator) chooseTheme() {
	g.theme, g.constant = pick(g, themes), g.below("4")
	if g.Measured {
		g.bases = append(slices.Clone(g.bases), "bytes")
	}
	g.favoured = slices.Concat(g.favoured, several(3, func() string { return pick(g, expressions).constructs[0] }))
}

// lacks reports whether the program lacks what a construct needs.
func (g *generator) lacks(construct string) bool {
	switch construct {
	case "casts":
		return g.Cast == ""
	case "Obj":
		return g.Cast != magic
	case "naturals":
		return g.natural == nil
	case "payloads":
		return !g.Measured
	default:
		return false
	}
}
