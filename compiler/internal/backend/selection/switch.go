package selection

import (
	"math"

	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/ir/cminor"
)

// A jump table costs about as much as a tree of this many cases, and may have
// this many entries for each case.
const (
	tableCases  = 8
	tableSpread = 6
)

// dispatch builds the tests of one Switch.
type dispatch struct {
	*Builder
	value    *cminor.Expr
	fallback cminor.Label
	// ways holds a block for each label, which will exit to it.
	ways  map[cminor.Label]*mach.Block
	order []cminor.Label
}

func (b *Builder) multiway(s *cminor.Switch) {
	d := dispatch{Builder: b, value: b.Once(s.Value), fallback: s.Default, ways: map[cminor.Label]*mach.Block{}}
	low := int64(math.MinInt64) >> (64 - 8*b.rules.Convention().WordBytes)
	high := ^low
	if s.Value.Op == cminor.Load && s.Value.Chunk == cminor.Uint8 {
		low, high = 0, math.MaxUint8
	}
	d.tree(merged(s, low, high), low, high)
	for _, l := range d.order {
		b.block = d.ways[l]
		b.exit(l)
	}
}

// merged returns the cases that can hold and differ from the default, with neighbours joined.
// If there is no default, no value falls between two cases, so a gap may be joined over.
func merged(s *cminor.Switch, low, high int64) []cminor.Case {
	var cases []cminor.Case
	for _, c := range s.Cases {
		last := len(cases) - 1
		switch {
		case c.Label == s.Default || s.Default != cminor.NoLabel && (c.High < low || c.Low > high):
		case last >= 0 && cases[last].Label == c.Label && (s.Default == cminor.NoLabel || cases[last].High+1 == c.Low):
			cases[last].High = c.High
		default:
			cases = append(cases, c)
		}
	}
	return cases
}

func (d *dispatch) way(l cminor.Label) *mach.Block {
	if d.ways[l] == nil {
		d.ways[l] = d.newBlock()
		d.order = append(d.order, l)
	}
	return d.ways[l]
}

// test goes to yes if the condition holds, and goes on otherwise.
func (d *dispatch) test(cond mach.Cond, x *cminor.Expr, n int64, yes *mach.Block) {
	no := d.newBlock()
	d.end(d.compare(cond, x, Int(n)), yes, no)
	d.block = no
}

// tree chooses among cases, for a value that lies from low to high.
func (d *dispatch) tree(cases []cminor.Case, low, high int64) {
	total := d.fallback == cminor.NoLabel
	switch {
	case len(cases) == 0:
		d.jump(d.way(d.fallback))
	case len(cases) == 1:
		if !total {
			d.exclude(cases[0].Low, cases[0].High, low, high)
		}
		d.jump(d.way(cases[0].Label))
	case len(cases) >= tableCases && uint64(cases[len(cases)-1].High-cases[0].Low) < tableSpread*uint64(len(cases)):
		d.table(cases, low, high)
	default:
		d.split(cases, low, high)
	}
}

// split tests the middle case. Its two tests share one comparison, if the target can.
func (d *dispatch) split(cases []cminor.Case, low, high int64) {
	mid := (len(cases) - 1) / 2
	pivot := cases[mid]
	left, right := cases[:mid+1], cases[mid+1:]
	cond, bound := mach.Le, pivot.High
	if pivot.Low == pivot.High {
		d.test(mach.Eq, d.value, bound, d.way(pivot.Label))
		if mid == 0 {
			if low == bound {
				low++
			}
			d.tree(right, low, high)
			return
		}
		left, cond = cases[:mid], mach.Lt
	}
	below := d.newBlock()
	d.test(cond, d.value, bound, below)
	d.tree(right, bound+1, high)
	if d.block = below; cond == mach.Lt {
		bound--
	}
	d.tree(left, low, bound)
}

// exclude sends to the default what lies outside first..last, given that it lies in low..high.
func (d *dispatch) exclude(first, last, low, high int64) {
	switch {
	case first <= low && last >= high:
	case first == last:
		d.test(mach.Ne, d.value, first, d.way(d.fallback))
	case first <= low:
		d.test(mach.Gt, d.value, last, d.way(d.fallback))
	case last >= high:
		d.test(mach.Lt, d.value, first, d.way(d.fallback))
	default:
		d.test(mach.GtUnsigned, Apply(cminor.Sub, d.value, Int(first)), last-first, d.way(d.fallback))
	}
}

func (d *dispatch) table(cases []cminor.Case, low, high int64) {
	first, last := cases[0].Low, cases[len(cases)-1].High
	filler := cases[0].Label
	if d.fallback != cminor.NoLabel {
		if first > 0 && first <= tableCases {
			first = 0 // saves the subtraction
		}
		filler = d.fallback
		d.exclude(first, last, low, high)
	}
	var succs []*mach.Block
	index := map[cminor.Label]int32{}
	entry := func(l cminor.Label) int32 {
		if _, ok := index[l]; !ok {
			index[l] = int32(len(succs))
			succs = append(succs, d.way(l))
		}
		return index[l]
	}
	for _, c := range cases {
		for int64(len(d.block.Table)) < c.Low-first {
			d.block.Table = append(d.block.Table, entry(filler))
		}
		for range c.High - c.Low + 1 {
			d.block.Table = append(d.block.Table, entry(c.Label))
		}
	}
	value := d.value
	if first != int64(int16(first)) {
		value, first = Apply(cminor.Sub, value, Int(first)), 0
	}
	d.end(mach.Instr{Op: mach.Table, Imm: first, Uses: d.f.Operands(d.Value(value))}, succs...)
}
