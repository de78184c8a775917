package optimize

import (
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// shape is what a branch can tell of a value: which int it is, or which tag it has.
type shape struct {
	known, block bool
	key          int64
}

// chooseArm returns the arm of the If or Switch t that a value of that shape takes.
func chooseArm(t *term.Term, s shape) (arm int, ok bool) {
	switch {
	case !s.known:
		return 0, false
	case t.Op == term.If:
		return int(1 - s.key), !s.block && s.key>>1 == 0
	case s.block:
		if i, found := slices.BinarySearch(t.Cases.Tags, int(s.key)); found {
			return len(t.Cases.Ints) + i, true
		}
	default:
		if i, found := slices.BinarySearch(t.Cases.Ints, s.key); found {
			return i, true
		}
	}
	return len(t.Args) - 2, t.Default() != nil
}

// armShape returns the shape of the values that take an arm.
func armShape(t *term.Term, arm int) shape {
	switch {
	case t.Op == term.If:
		return shape{known: true, key: int64(1 - arm)}
	case arm < len(t.Cases.Ints):
		return shape{known: true, key: t.Cases.Ints[arm]}
	case arm < len(t.Cases.Ints)+len(t.Cases.Tags):
		return shape{known: true, block: true, key: int64(t.Cases.Tags[arm-len(t.Cases.Ints)])}
	default:
		return shape{}
	}
}

// stepShape returns the shape of what a step gives.
func stepShape(t *term.Term) shape {
	if n, ok := t.IsInt(); ok {
		return shape{known: true, key: n}
	}
	return shape{known: t.Op == term.Block, block: true, key: int64(t.Tag())}
}

// facts holds what is true only on the current path: the shapes that branches
// have found, and the pure operations that have a variable already.
type facts struct {
	shapes    map[*term.Var]shape
	available map[operation]*term.Var
	// function numbers the current Fun. It reuses no result from outside, which it would have to capture.
	function, lastFunction int
	trail                  []change
}

type operation struct {
	prim        prim.Prim
	n, function int
	left, right operand
}

// operand identifies a variable or an int.
type operand struct {
	v *term.Var
	n int64
}

type change struct {
	shaped *term.Var
	op     operation
}

func (f *facts) mark() int { return len(f.trail) }

func (f *facts) undo(mark int) {
	for _, c := range f.trail[mark:] {
		if c.shaped != nil {
			delete(f.shapes, c.shaped)
		} else {
			delete(f.available, c.op)
		}
	}
	f.trail = f.trail[:mark]
}

func (f *facts) enterFunction() (outer int) {
	f.lastFunction++
	outer, f.function = f.function, f.lastFunction
	return outer
}

// value returns the int that an atom is known to be, or the atom.
func (f *facts) value(atom *term.Term) *term.Term {
	if s := f.shapes[atom.Var]; s.known && !s.block {
		return term.NewInt(s.key)
	}
	return atom
}

func (f *facts) operation(t *term.Term) (operation, bool) {
	if t.Op != term.Prim || t.Effects() != 0 || len(t.Args) > 2 {
		return operation{}, false
	}
	var operands [2]operand
	for i, arg := range t.Args {
		n, isInt := arg.IsInt()
		if operands[i] = (operand{arg.Var, n}); !isInt && arg.Op != term.Ref {
			return operation{}, false
		}
	}
	return operation{t.Prim, t.Imm(), f.function, operands[0], operands[1]}, true
}

func (f *facts) remember(step *term.Term, v *term.Var) {
	if op, ok := f.operation(step); ok && f.available[op] == nil {
		f.available[op] = v
		f.trail = append(f.trail, change{op: op})
	}
}

// reuse returns the variable that has step's value, or step. A comparison is
// cheaper to repeat than to keep, unless its outcome is known.
func (f *facts) reuse(step *term.Term) *term.Term {
	op, ok := f.operation(step)
	if !ok || f.available[op] == nil {
		return step
	}
	if atom := f.value(term.NewRef(f.available[op])); atom.Op == term.Const || !isTest(step.Prim) {
		return atom
	}
	return step
}

func isTest(p prim.Prim) bool {
	return p >= prim.Not && p <= prim.Ge || p == prim.IsInt || p >= prim.FloatEq && p <= prim.FloatGe
}

// assume records the shape that a branch has found.
func (s *simplifier) assume(atom *term.Term, found shape) {
	if !found.known || atom.Op != term.Ref || s.facts.shapes[atom.Var].known {
		return
	}
	s.facts.shapes[atom.Var] = found
	s.facts.trail = append(s.facts.trail, change{shaped: atom.Var})
}

// lookup returns the step that an atom is known to name, or the atom.
func (s *simplifier) lookup(atom *term.Term) *term.Term {
	switch atom.Op {
	case term.Ref:
		if step := s.known[atom.Var]; step != nil {
			return step
		}
	case term.Global:
		if d := s.byName[atom.Sym]; d != nil && (d.static || d.isFunction() || d.round.finished && d.body.Op == term.Block) {
			return d.body
		}
	}
	return atom
}

func (s *simplifier) shapeOf(atom *term.Term) shape {
	if found := s.facts.shapes[atom.Var]; found.known {
		return found
	}
	return stepShape(s.lookup(atom))
}
