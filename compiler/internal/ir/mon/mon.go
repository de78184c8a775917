// Package mon defines Mon, the monadic form of Fml (Dargaye, section 6.3):
// operands are atoms, so whatever must survive a collection has a name.
//
// An atom neither allocates, writes nor raises. The thesis's atoms are
// variables and fields of atoms; ours include arithmetic, so that the back end
// sees whole expressions. Each variable has a kind: it may hold a float or a
// boxed integer raw, and prim.Box is then the only way to make a value of it.
package mon

import (
	"errors"
	"fmt"

	"rules_ml/compiler/internal/ir/fml"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// Language returns Mon's rules, which Fminor shares.
func Language() term.Language {
	l := fml.Language()
	l.Name, l.Node, l.KindOf = "Mon", checkNode, KindOf
	return l
}

// Check reports whether u is well-formed Mon.
func Check(u *term.Unit) error {
	l := Language()
	return l.Check(u)
}

// IsAtom reports whether t is an atom, given that its operands are.
func IsAtom(t *term.Term) bool {
	switch t.Op {
	case term.Ref, term.Const, term.Global:
		return true
	case term.Prim:
		return !t.Prim.InRuntime() && t.Effects()&^prim.Reads == 0 && !TestsTag(t)
	default:
		return false
	}
}

// IsExpression reports whether t is an atom whose fixed template in Cminor has no statement, on any
// target. Under --proved no other is an operand.
func IsExpression(t *term.Term) bool {
	if t.Op != term.Prim || !IsAtom(t) {
		return IsAtom(t)
	}
	switch t.Prim {
	case prim.Eq, prim.Ne:
		return KindOf(t.Args[0]) == prim.Immediate || KindOf(t.Args[1]) == prim.Immediate
	case prim.IntCompare, prim.FloatCompare, prim.StringLength:
		return false
	default:
		return !t.Prim.Has(prim.Raises) && KindOf(t) != prim.Int64 && t.Prim.OperandKind(t.Imm(), 0) < prim.Int32
	}
}

// ElementsOf reports whether t reads, writes or gives the elements of an array, and what is known of them.
func ElementsOf(t *term.Term) (prim.ArrayKind, bool) {
	if t.Op != term.Prim || t.Prim.Info().Imm != prim.ImmArrayKind {
		return prim.AnyArray, false
	}
	return prim.ArrayKind(t.Imm()), t.Prim.Info().Result == prim.AnElement || t.Prim.Operand(max(len(t.Args)-1, 0)) == prim.AnElement
}

// TestsTag reports whether t uses the elements of an array that may or may not be
// flat. That may box a float, so Mon has it spelled out.
func TestsTag(t *term.Term) bool {
	kind, uses := ElementsOf(t)
	return uses && kind == prim.AnyArray
}

// KindOf returns how an atom, or any primitive's result, is held. A boxed
// literal counts as a value, though it can be had raw too.
func KindOf(t *term.Term) prim.Kind {
	switch t.Op {
	case term.Ref:
		return t.Var.Kind
	case term.Prim:
		return t.Prim.ResultKind(t.Imm())
	}
	if _, ok := t.IsInt(); ok {
		return prim.Immediate
	}
	return prim.Value
}

// Operands returns those of t.Args that are atoms by rule.
func Operands(t *term.Term) []*term.Term {
	switch t.Op {
	case term.Let, term.LetRec, term.Join, term.Try:
		return nil
	case term.If, term.Switch:
		return t.Args[:1]
	case term.Loop:
		return t.Args[:len(t.Vars)]
	default:
		return t.Args
	}
}

func checkNode(t *term.Term) error {
	for i, operand := range Operands(t) {
		if !IsAtom(operand) {
			return fmt.Errorf("an operand of %s is %s, not an atom", t.Op, operand.Op)
		}
		if kind := KindOf(operand); kind.Raw() && !takesRaw(t, i, kind) {
			return fmt.Errorf("a raw %s is an operand of %s", kind, t.Op)
		}
	}
	if TestsTag(t) {
		return errors.New("an array of unknown kind is accessed")
	}
	return fml.CheckNode(t)
}

func takesRaw(t *term.Term, i int, kind prim.Kind) bool {
	switch t.Op {
	case term.Prim:
		return t.Prim.OperandKind(t.Imm(), i) == kind
	case term.Assign:
		return t.Var.Kind == kind
	default:
		// The checker holds these against the variables or results that take them.
		return t.Op == term.Call || t.Op == term.Jump || t.Op == term.Loop || t.Op == term.Values
	}
}
