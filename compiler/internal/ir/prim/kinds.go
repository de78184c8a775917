package prim

// ArrayKind is what is statically known of an array's elements.
type ArrayKind int

// An array of floats is flat, so an access to an AnyArray tests the tag.
const (
	AnyArray     ArrayKind = iota
	PointerArray           // not floats
	IntArray               // immediates only
	FloatArray
)

// Kind is the representation of a variable, an operand or a result.
type Kind uint8

// Only a variable of kind Value can be a root.
const (
	Value     Kind = iota // any ML value
	Immediate             // a value that is never a pointer
	Float                 // a raw double
	Int32                 // a raw 32-bit integer
	Int64                 // a raw 64-bit integer
)

var kindNames = [...]string{"value", "int", "float", "int32", "int64"}

func (k Kind) String() string { return kindNames[k] }

// Raw reports whether k must be boxed to become an ML value.
func (k Kind) Raw() bool { return k >= Float }

// BoxedKind returns the kind of a boxed integer of that width.
func BoxedKind(width int) Kind {
	if width == 32 {
		return Int32
	}
	return Int64
}

// Holds returns the narrowest kind of variable that can hold the literal.
func (c Const) Holds() Kind {
	switch c.Kind {
	case IntConst:
		return Immediate
	case FloatConst:
		return Float
	case Int32Const:
		return Int32
	case Int64Const:
		return Int64
	default:
		return Value
	}
}

// ResultKind returns the kind in which p, with the immediate n, computes its result.
func (p Prim) ResultKind(n int) Kind {
	if table[p].Imm == ImmKinds {
		return unpackKind(n, 0)
	}
	return p.kind(table[p].Result, n)
}

// An ImmKinds has two bits for each of so many kinds. Any more are values.
const packedKinds = 31

// PackKinds gives the ImmKinds for a result and then the operands. It keeps only the raw kinds.
func PackKinds(kinds []Kind) (n int) {
	for i, kind := range kinds[:min(len(kinds), packedKinds)] {
		if kind.Raw() {
			n |= int(kind-Immediate) << (2 * i)
		}
	}
	return n
}

func unpackKind(n, i int) Kind { return [...]Kind{Value, Float, Int32, Int64}[n>>(2*i)&3] }

// OperandKind returns the raw kind in which p, with the immediate n, uses its
// operand i, or Value if it needs an ML value. A value may stand for a raw
// operand: it is unboxed.
func (p Prim) OperandKind(n, i int) Kind {
	if table[p].Imm == ImmKinds {
		return unpackKind(n, 1+i)
	}
	if kind := p.kind(p.Operand(i), n); kind.Raw() {
		return kind
	}
	return Value
}

func (p Prim) kind(s Sort, n int) Kind {
	switch {
	case s.Immediate():
		return Immediate
	case p.InRuntime():
		return Value
	case s == AFloat, s == AnElement && ArrayKind(n) == FloatArray:
		return Float
	case s == AnElement && ArrayKind(n) == IntArray:
		return Immediate
	case s == AnInt32:
		return Int32
	case s == AnInt64:
		return Int64
	case s == ABoxedInt:
		return BoxedKind(n)
	case s == ANumber:
		return Kind(n)
	default:
		return Value
	}
}
