package interp

import (
	"slices"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

// Reduce is εML's reduction semantics (Dargaye, figure 2.2.1): it rewrites the
// closed term t, by substitution and one step at a time, to a value. It returns
// that and the number of steps, or ErrFuel after fuel of them.
//
// It knows the pure core only: functions, constructors, tuples, shared arms and
// arithmetic on ints. Anything else is stuck.
//
//	(fun -> S(0!)) O   →   S(O)
func Reduce(t *term.Term, target layout.Machine, fuel int) (result *term.Term, steps int, err error) {
	m := newMachine(chain.Eml, nil, Config{Machine: target})
	err = m.guard(func() {
		for next := m.reduce(t); next != nil; next = m.reduce(t) {
			if t, steps = next, steps+1; steps > fuel {
				panic(halt{ErrFuel})
			}
		}
	})
	return t, steps, err
}

// reduce takes one step, or returns nil if t is a value or a jump with values.
func (m *machine) reduce(t *term.Term) *term.Term {
	for i, operand := range t.Args[:strict(t)] {
		if next := m.reduce(operand); next != nil {
			t = t.Shallow()
			t.Args[i] = next
			return t
		}
		if operand.Op == term.Jump {
			if t.Op == term.Join && t.Label() == operand.Label() {
				return substitute(t.Last(), operand.Args, 0)
			}
			return operand
		}
	}
	return m.contract(t)
}

// strict returns how many of t's Args are evaluated before t itself.
func strict(t *term.Term) int {
	switch t.Op {
	case term.Fun, term.LetRec:
		return 0
	case term.Let, term.If, term.Match, term.Switch, term.Join:
		return 1
	default:
		return len(t.Args)
	}
}

// contract applies the rule for the head of t, whose operands are values.
func (m *machine) contract(t *term.Term) *term.Term {
	switch t.Op {
	case term.Const, term.Fun, term.Construct, term.Block, term.Jump:
		return nil
	case term.Join:
		return t.Args[0]
	case term.Let:
		return substitute(t.Last(), t.Args[:len(t.Vars)], 0)
	case term.LetRec:
		return substitute(t.Last(), unroll(t), 0)
	case term.Apply:
		if f := t.Args[0]; f.Op == term.Fun {
			return substitute(f.Last(), t.Args[1:], 0)
		}
	case term.If:
		if n, ok := t.Args[0].IsInt(); ok && n&^1 == 0 {
			return t.Args[2-n]
		}
	case term.Match, term.Switch:
		if arm := chosen(t); arm != nil {
			return arm
		}
	case term.Prim:
		return m.delta(t)
	}
	panic(stuck("no rule reduces this %s", t.Op))
}

// unroll returns the functions of a LetRec, closed: in each, a use of the
// group's function i has become "let rec … in f_i".
func unroll(t *term.Term) []*term.Term {
	n := len(t.Vars)
	knots, functions := make([]*term.Term, n), make([]*term.Term, n)
	for i := range knots {
		knots[i] = t.Shallow()
		knots[i].Args[n] = term.NewIndex(n - 1 - i)
	}
	for i := range functions {
		functions[i] = substitute(t.Args[i], knots, 0)
	}
	return functions
}

func chosen(t *term.Term) *term.Term {
	subject := t.Args[0]
	var arm int
	if n, ok := subject.IsInt(); ok && t.Op == term.Switch {
		arm = slices.Index(t.Cases.Ints, n)
	} else if t.Op == term.Match && subject.Op == term.Construct && subject.Type == t.Type {
		arm = slices.Index(t.Cases.Tags, subject.Constructor())
	} else {
		return nil
	}
	if arm < 0 {
		return t.Default()
	}
	return t.Args[1+arm]
}

func (m *machine) delta(t *term.Term) *term.Term {
	if t.Prim == prim.Field && (t.Args[0].Op == term.Block || t.Args[0].Op == term.Construct) {
		return t.Args[0].Args[t.Imm()]
	}
	var operands []value
	for _, arg := range t.Args {
		if n, ok := arg.IsInt(); ok {
			operands = append(operands, value{n: n})
		}
	}
	if t.Prim > prim.IntCompare || t.Effects() != 0 || len(operands) != len(t.Args) {
		panic(stuck("no rule reduces this %s", t.Prim))
	}
	return term.NewInt(m.primitive(t.Prim, 0, operands).n)
}

// substitute puts closed terms for the variables just outside the depth
// innermost binders, the last term for the innermost. Being closed, they need no lifting.
func substitute(t *term.Term, terms []*term.Term, depth int) *term.Term {
	if t.Op == term.Ref && t.Index() >= depth {
		return terms[len(terms)-1-(t.Index()-depth)]
	}
	t = t.Shallow()
	for i, arg := range t.Args {
		if i == t.ScopeStart() {
			depth += len(t.Vars)
		}
		t.Args[i] = substitute(arg, terms, depth)
	}
	return t
}
