package simplify

import (
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
)

// facts holds what is true only on the current path: the shapes that branches
// have found, and the pure operations that have a variable already.
type facts struct {
	shapes    term.Table[analysis.Shape]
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
			f.shapes.Set(c.shaped, analysis.Shape{})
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
	if s := f.shapes.Get(atom.Var); s.Known && !s.Block {
		return term.NewInt(s.Key)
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

// reuse returns the variable that has step's value, or step. That value is a
// number or a part of an operand, so to keep it holds nothing more alive. A
// comparison is cheaper to repeat than to keep, unless its outcome is known.
func (f *facts) reuse(step *term.Term) *term.Term {
	op, ok := f.operation(step)
	if !ok || f.available[op] == nil {
		return step
	}
	if atom := f.value(term.NewRef(f.available[op])); atom.Op == term.Const || !step.Prim.IsTest() {
		return atom
	}
	return step
}

// assume records the shape that a branch has found.
func (s *simplifier) assume(atom *term.Term, found analysis.Shape) {
	if !found.Known || atom.Op != term.Ref || s.facts.shapes.Get(atom.Var).Known {
		return
	}
	s.facts.shapes.Set(atom.Var, found)
	s.facts.trail = append(s.facts.trail, change{shaped: atom.Var})
}

// lookup returns the step that an atom is known to name, or the atom.
func (s *simplifier) lookup(atom *term.Term) *term.Term {
	switch atom.Op {
	case term.Ref:
		if step := s.known.Get(atom.Var); step != nil {
			return step
		}
	case term.Global:
		if d := s.Find(atom); d.Static || d.IsFunction() || d.Inlining.Finished && d.Body.Op == term.Block {
			return d.Body
		}
	}
	return atom
}

func (s *simplifier) shapeOf(atom *term.Term) analysis.Shape {
	if found := s.facts.shapes.Get(atom.Var); found.Known {
		return found
	}
	return analysis.StepShape(s.lookup(atom))
}

// operandOf returns an operand of the step that an atom names. More may be known
// of it here than where that step stands, and every fold counts on seeing it all.
func (s *simplifier) operandOf(atom *term.Term, i int) *term.Term {
	return s.facts.value(s.global(s.lookup(atom).Args[i]))
}
