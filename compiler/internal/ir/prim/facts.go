package prim

import "rules_ml/compiler/internal/layout"

// Info is a row of the table. The zero of each field but the first two claims nothing.
type Info struct {
	Name  string
	Arity int
	// Imm says what the immediate [N] is.
	Imm ImmSort
	// Result says what the primitive gives.
	Result Sort
	// Commutes is set if the two operands may change places.
	Commutes bool
	// OrdersAs is, for a comparison of a with b, the one that gives the same answer if both are immediate.
	OrdersAs Prim
	// Equality is set for a comparison that only tells equal from unequal, so
	// that OrdersAs gives its answer if even one operand is immediate.
	Equality bool

	operands []Sort
	// never holds the effects that it surely does not have.
	never Effects
	// inline is set if the compiler expands it in place.
	inline bool
	// divides is set if it raises only when its second operand is zero.
	divides bool
	// neutral is the second operand, if any, with which it gives its first.
	neutral *int64
	fold    folder
}

// Variadic is the arity of a primitive that takes any number of operands.
const Variadic = -1

// Effects is the set of things that a primitive may do besides giving a result.
type Effects uint8

// A primitive with no effects may be dropped, delayed and shared. It may run
// earlier than the source says only if it is Total too.
const (
	Reads     Effects = 1 << iota // its result depends on mutable state
	Writes                        // it changes mutable state, or the world
	Raises                        // it may raise an exception
	Allocates                     // it makes a new value, so it may collect

	anyEffect = Reads | Writes | Raises | Allocates
)

// ImmSort says what a primitive's immediate means.
type ImmSort uint8

// The meanings of an immediate.
const (
	NoImm        ImmSort = iota
	ImmIndex             // the index of a field
	ImmWidth             // the width of a boxed integer: 32 or 64
	ImmArrayKind         // an ArrayKind
	ImmLazyTag           // layout.LazyTag or layout.ForwardTag
	ImmKind              // a raw Kind
	ImmKinds             // the kinds of the result and of the operands, from PackKinds
)

// Sort says what an operand or a result is, and so what the primitive can do
// with it. Only Anything escapes.
type Sort uint8

// The sorts.
const (
	// Anything, as an operand, may be kept, changed, or inspected to any depth.
	// As a result it may be any value, such as one that escaped before.
	Anything Sort = iota

	AnInt   // an immediate
	ABool   // the immediate 0 or 1
	AUnit   // the immediate 0
	Nothing // the result of a primitive that never returns

	AFloat
	AnInt32
	AnInt64
	ABoxedInt // of the width [N]
	ANumber   // of the Kind [N]
	SomeBytes // a string, or another block that holds no values
	AnInteger // an int, or the block of a greater integer

	AWord     // a value of which only the word itself is looked at
	AHeader   // a block of which only the header is read
	Compared  // compared in depth with the other operand, and not kept
	ARecord   // a block whose field [N] is read or written
	AField    // what field [N] of the record holds: an operand is stored, a result is loaded
	ALazy     // a new lazy value, whose one field holds the operand
	AnArray   // a block of which any field is read or written; as a result, a new one
	AnElement // what each of the arrays among the operands and the result holds
	Floats    // a flat record or array of floats; as a result, a new one
)

// Immediate reports whether no value of the sort is a pointer.
func (s Sort) Immediate() bool { return s >= AnInt && s <= Nothing }

// Scalar reports whether a value of the sort takes a constant space, and keeps nothing else alive.
func (s Sort) Scalar() bool { return s >= AnInt && s <= ANumber }

// Info returns p's row of the table.
func (p Prim) Info() *Info { return &table[p] }

// Effects returns all that p may do.
func (p Prim) Effects() Effects { return anyEffect &^ table[p].never }

// Has reports whether p may have any of the effects e.
func (p Prim) Has(e Effects) bool { return p.Effects()&e != 0 }

// EffectsWith returns all that p may do if its last operand is that literal.
func (p Prim) EffectsWith(last Const) Effects {
	if table[p].divides && last.Bits != 0 {
		return p.Effects() &^ Raises
	}
	return p.Effects()
}

// InRuntime reports whether p is the function "ml_" + p.String() of the
// runtime, which takes and returns ML values. The others are compiled inline.
func (p Prim) InRuntime() bool { return !table[p].inline }

// Operand returns the sort of operand i. All those of a variadic primitive have one sort.
func (p Prim) Operand(i int) Sort {
	row := &table[p]
	if row.Arity == Variadic {
		i = 0
	}
	if i >= len(row.operands) {
		return Anything
	}
	return row.operands[i]
}

// Total reports whether p reads no memory, and so is harmless whatever its
// operands are. A cast can leave an operand that is not of its sort in code that never runs.
func (p Prim) Total() bool {
	for i := range max(table[p].Arity, 1) {
		if s := p.Operand(i); !s.Immediate() && s != AWord {
			return false
		}
	}
	return true
}

// IsTest reports whether p gives a boolean by a comparison in place, which a branch can absorb.
func (p Prim) IsTest() bool { return table[p].inline && table[p].Result == ABool }

// AccessesField reports whether p loads field [N] of its first operand, or stores its second there.
func (p Prim) AccessesField() bool {
	return table[p].Imm == ImmIndex && (p.Operand(0) == ARecord || p.Operand(0) == Floats)
}

// IsNeutral reports whether p gives its first operand if its second is the int n.
func (p Prim) IsNeutral(n int64) bool { return table[p].neutral != nil && *table[p].neutral == n }

// Accepts reports whether n is an immediate that p can take.
func (p Prim) Accepts(n int) bool {
	switch table[p].Imm {
	case ImmIndex, ImmKinds:
		return n >= 0
	case ImmWidth:
		return n == 32 || n == 64
	case ImmArrayKind:
		return n >= int(AnyArray) && n <= int(FloatArray)
	case ImmLazyTag:
		return n == layout.LazyTag || n == layout.ForwardTag
	case ImmKind:
		return n >= int(Float) && n <= int(Int64)
	default:
		return n == 0
	}
}
