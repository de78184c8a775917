package interp

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"math"
	"math/bits"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/layout"
)

// order is the outcome of a structural comparison: -1, 0, 1 or one of these.
type order int

const (
	unordered  order = 2 + iota // a nan was met
	functional                  // closures were met
	abstract
)

func (m *machine) comparison(p prim.Prim, a, b value) value {
	o := m.compare(a, b, p == prim.Compare)
	switch o {
	case functional:
		return m.invalidArgument("compare: functional value")
	case abstract:
		return m.invalidArgument("compare: abstract value")
	case unordered:
		return ofBool(p == prim.NotEqual)
	}
	switch p {
	case prim.Equal:
		return ofBool(o == 0)
	case prim.NotEqual:
		return ofBool(o != 0)
	case prim.LessThan:
		return ofBool(o < 0)
	case prim.LessEqual:
		return ofBool(o <= 0)
	case prim.GreaterThan:
		return ofBool(o > 0)
	case prim.GreaterEqual:
		return ofBool(o >= 0)
	default:
		return ofInt(int(o))
	}
}

// forced looks through lazy values that have been forced.
func forced(v value) value {
	for v.o != nil && v.o.tag == layout.ForwardTag {
		v = v.o.fields[0]
	}
	return v
}

// compare orders two values, depth first. If total, a nan is ordered, and a
// value equals itself without a look inside.
func (m *machine) compare(a, b value, total bool) order {
	type pair struct{ a, b []value }
	var pending []pair
	for {
		a, b = forced(a), forced(b)
		if !total || a != b {
			o, inside := m.compareHeads(a, b, total)
			if o != 0 {
				return o
			}
			if inside && len(a.o.fields) > 0 {
				pending = append(pending, pair{a.o.fields, b.o.fields})
			}
		}
		if len(pending) == 0 {
			return 0
		}
		next := &pending[len(pending)-1]
		a, b, next.a, next.b = next.a[0], next.b[0], next.a[1:], next.b[1:]
		if len(next.a) == 0 {
			pending = pending[:len(pending)-1]
		}
	}
}

// compareHeads compares all but the fields, and says whether those count.
func (m *machine) compareHeads(a, b value, total bool) (o order, inside bool) {
	switch {
	case a.o == nil && b.o == nil:
		return order(cmp.Compare(a.n, b.n)), false
	case (a.isBig() || a.o == nil) && (b.isBig() || b.o == nil):
		return order(a.integer().Cmp(b.integer())), false
	case a.o == nil:
		return -1, false
	case b.o == nil:
		return 1, false
	case a.o.tag != b.o.tag:
		return order(cmp.Compare(a.o.tag, b.o.tag)), false
	}
	switch a.o.tag {
	case layout.DoubleTag:
		if !total && (math.IsNaN(a.float()) || math.IsNaN(b.float())) {
			return unordered, false
		}
		return order(cmp.Compare(a.float(), b.float())), false
	case layout.BoxedIntTag:
		return order(cmp.Compare(a.n, b.n)), false
	case layout.StringTag:
		return order(bytes.Compare(a.o.bytes, b.o.bytes)), false
	case layout.ExceptionTag:
		return order(cmp.Compare(a.o.fields[1].n, b.o.fields[1].n)), false
	case layout.ViewTag:
		return m.view(a).compare(m.view(b), total), false
	case layout.ClosureTag:
		return functional, false
	case layout.AbstractTag:
		return abstract, false
	default:
		byConstructor := cmp.Compare(a.o.constructor(), b.o.constructor())
		return order(cmp.Or(byConstructor, cmp.Compare(len(a.o.fields), len(b.o.fields)))), true
	}
}

// murmur is the state of MurmurHash3, on which OCaml's hash is built.
type murmur uint32

func (h *murmur) word(w uint32) {
	w = bits.RotateLeft32(w*0xcc9e2d51, 15) * 0x1b873593
	*h = murmur(bits.RotateLeft32(uint32(*h)^w, 13)*5 + 0xe6546b64)
}

// integer folds n so that one which fits 32 bits hashes alike at any word size.
func (h *murmur) integer(n int64) { h.word(uint32(n>>32 ^ n>>63 ^ n)) }

func (h *murmur) float(f float64) {
	b := math.Float64bits(f)
	if math.IsNaN(f) {
		b = 0x7ff00000_00000001
	} else if f == 0 {
		b = 0
	}
	h.word(uint32(b))
	h.word(uint32(b >> 32))
}

func (h *murmur) text(s []byte) {
	for i := 0; i < len(s); i += 4 {
		var chunk [4]byte
		copy(chunk[:], s[i:])
		h.word(binary.LittleEndian.Uint32(chunk[:]))
	}
	*h ^= murmur(len(s))
}

func (h murmur) finish() uint32 {
	h = (h ^ h>>16) * 0x85ebca6b
	h = (h ^ h>>13) * 0xc2b2ae35
	return uint32(h ^ h>>16)
}

// leaf mixes v if it is a leaf, and returns how many of the budget that takes.
func (h *murmur) leaf(v value, budget int) int {
	switch {
	case v.o == nil:
		h.integer(v.n<<1 | 1)
	case v.isFloat():
		h.float(v.float())
	case v.isBig():
		h.word(hashInteger(v.integer()))
	case v.width() == 32:
		h.word(uint32(v.n))
	case v.width() == 64:
		h.word(uint32(v.n>>32 ^ v.n))
	case v.o.tag == layout.StringTag:
		h.text(v.o.bytes)
	case v.o.tag == layout.ExceptionTag:
		h.integer(v.o.fields[1].n)
	case v.o.tag == layout.DoubleArrayTag:
		taken := v.o.fields[:min(budget, len(v.o.fields))]
		for _, f := range taken {
			h.float(f.float())
		}
		return len(taken)
	default:
		return 0
	}
	return 1
}

// hash visits v breadth first, up to that many meaningful leaves and total
// values. OCaml hashes a closure's address; here it counts for nothing.
func (m *machine) hash(meaningful, total int, seed uint32, v value) value {
	const longestQueue = 256
	if total < 0 || total > longestQueue {
		total = longestQueue
	}
	h, queue := murmur(seed), []value{v}
	for i := 0; i < len(queue) && meaningful > 0; i++ {
		v := forced(queue[i])
		if v.o != nil && v.o.tag == layout.ViewTag {
			v = ofBoxed(32, int64(m.view(v).hash()))
		}
		taken := h.leaf(v, meaningful)
		meaningful -= taken
		if taken == 0 && v.o.tag <= layout.LazyTag {
			h.word(uint32(len(v.o.fields)<<layout.SizeShift | v.o.tag))
			queue = append(queue, v.o.fields[:min(len(v.o.fields), max(total-len(queue), 0))]...)
		}
	}
	return value{n: int64(h.finish() & (1<<30 - 1))}
}
