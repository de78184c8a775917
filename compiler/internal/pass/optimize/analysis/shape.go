package analysis

import (
	"slices"

	"rules_ml/compiler/internal/ir/origin"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// Shape is what a branch can tell of a value: which int it is, or which tag it has.
type Shape struct {
	Known, Block bool
	Key          int64
}

// ChooseArm returns the arm of the If or Switch t that a value of that shape
// takes. It gives none for a value that only a cast could bring there.
func ChooseArm(t *term.Term, s Shape) (arm int, ok bool) {
	switch {
	case !s.Known:
		return 0, false
	case t.Op == term.If:
		return int(1 - s.Key), !s.Block && s.Key>>1 == 0
	case s.Block:
		if i, found := slices.BinarySearch(t.Cases.Tags, int(s.Key)); found {
			return len(t.Cases.Ints) + i, true
		}
	default:
		if i, found := slices.BinarySearch(t.Cases.Ints, s.Key); found {
			return i, true
		}
	}
	return len(t.Args) - 2, t.Default() != nil
}

// ArmShape returns the shape of the values that take an arm.
func ArmShape(t *term.Term, arm int) Shape {
	switch {
	case t.Op == term.If:
		return Shape{Known: true, Key: int64(1 - arm)}
	case arm < len(t.Cases.Ints):
		return Shape{Known: true, Key: t.Cases.Ints[arm]}
	case arm < len(t.Cases.Ints)+len(t.Cases.Tags):
		return Shape{Known: true, Block: true, Key: int64(t.Cases.Tags[arm-len(t.Cases.Ints)])}
	default:
		return Shape{}
	}
}

// StepShape returns the shape of what a step gives.
func StepShape(t *term.Term) Shape {
	if n, ok := t.IsInt(); ok {
		return Shape{Known: true, Key: n}
	}
	return Shape{Known: t.Op == term.Block, Block: true, Key: int64(t.Tag())}
}

// MaxSpread bounds the fields of a block that is passed as its fields.
const MaxSpread = 6

// Tuple is the tag and size of a small immutable block. The zero Tuple is any such block.
type Tuple struct{ Tag, Size int }

// Admit reports whether step is a small immutable block like those seen so far.
func (u *Tuple) Admit(step *term.Term) bool {
	if step.Op != term.Block || step.Mutable || len(step.Args) > MaxSpread {
		return false
	}
	if u.Size == 0 {
		*u = Tuple{step.Tag(), len(step.Args)}
	}
	return *u == Tuple{step.Tag(), len(step.Args)}
}

// Fields gives the loads of all the fields of an atom.
func (u Tuple) Fields(atom *term.Term, pos *origin.Pos) []*term.Term {
	fields := make([]*term.Term, u.Size)
	for i := range fields {
		fields[i] = term.NewIndexed(prim.Field, i, atom).At(pos)
	}
	return fields
}

// Rebuild returns variables for the fields, and a term that binds v to their block in body.
func (u Tuple) Rebuild(v *term.Var, body *term.Term, pos *origin.Pos) ([]*term.Var, *term.Term) {
	fields := term.NewVars(u.Size)
	return fields, term.NewLet(v, term.NewBlock(u.Tag, term.NewRefs(fields)...).At(pos), body)
}

// SpreadParameter replaces variable i of a binder by its fields, and operand
// first+i of each of senders. The binder builds the block again, and the
// simplifier then finds that it need not.
func (u Tuple) SpreadParameter(binder *term.Term, i int, senders []*term.Term, first int) {
	pos := binder.Pos.Own()
	if binder.Op != term.Fun && len(senders) > 0 {
		pos = senders[0].Pos // A label has no frame of its own.
	}
	fields, body := u.Rebuild(binder.Vars[i], binder.Last(), pos)
	binder.Args[len(binder.Args)-1] = body
	binder.Vars = slices.Concat(binder.Vars[:i], fields, binder.Vars[i+1:])
	for _, t := range senders {
		t.Args = slices.Concat(t.Args[:first+i], u.Fields(t.Args[first+i], t.Pos), t.Args[first+i+1:])
	}
}
