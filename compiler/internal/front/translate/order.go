package translate

import (
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// visible are the effects whose order can be seen. When a value is allocated cannot.
const visible = prim.Reads | prim.Writes | prim.Raises

const (
	// unchecked is the effect of a read that only an earlier raise may keep within bounds.
	unchecked prim.Effects = 1 << (7 - iota)
	// holds marks code that keeps a variable alive until it is evaluated, and releases
	// code whose value may then do without that variable. Only the heap's size shows either.
	holds
	releases
)

// effectsOf gives code's visible effects, with the marks above. Not to end counts
// as raising. Once code is known to write, which any call may, the rest may be missing.
func (t *translator) effectsOf(code *term.Term) prim.Effects {
	if code.Op == term.Ref || code.Op == term.Fun {
		return holds
	} else if len(code.Args) == 0 && code.Op != term.Jump {
		return 0
	}
	if known, ok := t.effects[code]; ok {
		return known
	}
	var e prim.Effects
	switch code.Op {
	case term.Apply, term.Loop:
		return visible
	case term.Prim:
		if e = code.Effects() & visible; e == prim.Reads && !code.Prim.AccessesField() {
			e |= unchecked
		}
	}
	for i := 0; i < len(code.Args) && e&prim.Writes == 0; i++ {
		e |= t.effectsOf(code.Args[i])
	}
	if e&holds != 0 && mayDropOperand(code) {
		e |= releases
	}
	t.effects[code] = e
	return e
}

// mayDropOperand is false of a form that keeps all its operands, or takes only numbers.
func mayDropOperand(code *term.Term) bool {
	if code.Op == term.Prim {
		return !code.Prim.Operand(0).Scalar()
	}
	return code.Op != term.Block && code.Op != term.Construct
}

func (t *translator) hasEffects(code *term.Term) bool { return t.effectsOf(code)&visible != 0 }

// Writes reports whether code may change a field or an array.
func (t *translator) Writes(code *term.Term) bool { return t.effectsOf(code)&prim.Writes != 0 }

// commute reports whether two computations may change places: one has no effect,
// or neither writes, and if one raises the other neither raises nor reads unchecked.
func commute(a, b prim.Effects) bool {
	guards := func(a, b prim.Effects) bool { return a&prim.Raises != 0 && b&(prim.Raises|unchecked) != 0 }
	return a&visible == 0 || b&visible == 0 || (a|b)&prim.Writes == 0 && !guards(a, b) && !guards(b, a)
}

// lingers reports whether an operand that waited for those to its left could keep a
// dead value alive through a call, as r is in f () + r.size. ocamlopt lets go of it first.
func lingers(left, operand prim.Effects) bool { return left&prim.Writes != 0 && operand&releases != 0 }

// reorder evaluates in s those of the operands that must come before one to their left.
// Those that stay commute with each other, so εML may take them from left to right.
func (t *translator) reorder(s *scope, operands []*term.Term) {
	// A lone operand that is more than a name or a literal needs no look at its effects.
	compound := 0
	for _, operand := range operands {
		compound += min(len(operand.Args), 1)
	}
	if compound < 2 {
		return
	}
	var left prim.Effects
	first := len(operands)
	for i, operand := range operands {
		e := t.effectsOf(operand)
		if !commute(left, e) || lingers(left, e) {
			first = i
			break
		}
		left |= e
	}
	t.early(s, left, operands[first:])
}

// early evaluates in s, from right to left, all of the operands that have effects
// or would linger. What stands to the left of them all has the effects left.
func (t *translator) early(s *scope, left prim.Effects, operands []*term.Term) {
	var chosen []int
	for i, operand := range operands {
		e := t.effectsOf(operand)
		if e&visible != 0 || lingers(left, e) {
			chosen = append(chosen, i)
		}
		left |= e
	}
	for _, i := range slices.Backward(chosen) {
		operands[i] = s.hold(operands[i]).term()
	}
}

// rightToLeft has the operands of code evaluated from the last to the first.
func (t *translator) rightToLeft(code *term.Term, at diag.Span) *term.Term {
	s := t.local()
	t.reorder(s, code.Args)
	return s.around(t.placed(code, at))
}
