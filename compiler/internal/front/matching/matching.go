// Package matching compiles nested patterns to εML's flat matches, and finds
// the values that no case matches and the cases that match no value.
//
//	match l with [x] -> a | _ -> b
//	⇒   join b in match l | (::) -> (match field[1](l) | [] -> let x = field[0](l) in a | _ -> jump b) | _ -> jump b
//
// The result is a decision tree, which tests each part of the subject at most
// once (Maranget, 2008), with equal subtrees shared. Where that tree would be
// too large, or a guard or a lazy value may change the subject, the result
// backtracks instead, and is linear in the patterns.
package matching

import (
	"slices"

	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/term"
)

// Host supplies what belongs to the unit around a match.
type Host interface {
	// Var gives the variable for an identifier that a pattern binds.
	Var(*types.Path) *term.Var
	// Extension gives the value of an extensible type's constructor.
	Extension(*types.Constructor) *term.Term
	// DataType gives a variant's place among the unit's Types.
	DataType(*types.Decl) int32
	// Force evaluates the lazy value that a variable holds.
	Force(*term.Var) *term.Term
	// Writes reports whether code may change a field or an array.
	Writes(code *term.Term) bool
	// Label gives a new label.
	Label() int
	// Solver is the one that typed the patterns. It has the equations that hold around the match.
	Solver() *types.Solver
}

// Clause is a case whose guard, which may be nil, and body are translated already.
type Clause struct {
	Pattern     typed.Pattern
	Guard, Body *term.Term
	// Refuted says that no value should reach the clause.
	Refuted bool
}

// Match is what Compile compiles.
type Match struct {
	// Subject holds the value. Several variables are the parts of a tuple that has not been built.
	Subject []*term.Var
	Clauses []Clause
	// Failure is evaluated when no clause matches.
	Failure *term.Term
	// Partial says that this is no fault.
	Partial bool
}

// Report says what is amiss in a match. It is empty for a match that is too large to analyse.
type Report struct {
	// Unmatched is a pattern of values that no clause may match, or empty.
	Unmatched string
	// Unused lists the places of the clauses that no value reaches, but for the refuted ones.
	Unused []int
	// Unrefuted is a pattern of values that reach the refuted clause at the place Reached, or empty.
	Unrefuted string
	Reached   int
}

// A decision tree may cost this much work for each node of the patterns, and this much besides.
const (
	workPerNode = 40
	freeWork    = 20000
)

// Compile gives a named term. It may share nodes and binders, as term.Close allows.
func Compile(host Host, m Match) (*term.Term, Report) {
	var s survey
	for _, c := range m.Clauses {
		s.pattern(c.Pattern)
		s.refuted = s.refuted || c.Refuted
	}
	b := newBuilder(host, m)
	b.inOrder, b.refined = s.lazy || s.generalized, s.generalized || s.refuted
	root, fits := b.tree(workPerNode*s.nodes + freeWork)
	var report Report
	if fits {
		report = b.report(root)
	}
	b.changing = s.mutable && (s.lazy || slices.ContainsFunc(m.Clauses, func(c Clause) bool { return c.Guard != nil && host.Writes(c.Guard) }))
	if b.changing || !fits || len(b.nodes) > 4*s.nodes+64 {
		root = b.backtracking(b.rows(), b.failure)
	}
	return emit(b, root), report
}

// survey is what Compile must know of the patterns as a whole.
type survey struct {
	nodes int
	// mutable says that a pattern looks at what can change, and lazy that one forces a value.
	mutable, lazy        bool
	generalized, refuted bool
}

func (s *survey) pattern(p typed.Pattern) {
	s.nodes++
	s.generalized = s.generalized || generalized(p)
	switch p := p.(type) {
	case *typed.LazyPattern:
		s.lazy = true
	case *typed.RangePattern:
		s.nodes += int(p.High - p.Low)
	}
	for i, part := range Parts(p) {
		_, ignored := part.(*typed.AnyPattern)
		at, _ := stepTo(p, i)
		s.mutable = s.mutable || at.changes && !ignored
		s.pattern(part)
	}
}

// Parts lists the patterns directly inside p.
func Parts(p typed.Pattern) []typed.Pattern {
	switch p := p.(type) {
	case *typed.AliasPattern:
		return []typed.Pattern{p.Pattern}
	case *typed.TuplePattern:
		return p.Parts
	case *typed.ConstructPattern:
		return p.Args
	case *typed.TagPattern:
		if p.Arg == nil {
			return nil
		}
		return []typed.Pattern{p.Arg}
	case *typed.RecordPattern:
		return p.Fields
	case *typed.ArrayPattern:
		return p.Elements
	case *typed.OrPattern:
		return []typed.Pattern{p.Left, p.Right}
	case *typed.LazyPattern:
		return []typed.Pattern{p.Pattern}
	default:
		return nil
	}
}

// Bound lists the identifiers that p binds, from left to right.
func Bound(p typed.Pattern) []*types.Path { return appendBound(nil, p) }

func appendBound(bound []*types.Path, p typed.Pattern) []*types.Path {
	switch p := p.(type) {
	case *typed.VarPattern:
		return append(bound, p.Var)
	case *typed.AliasPattern:
		return append(appendBound(bound, p.Pattern), p.Var)
	case *typed.OrPattern:
		return appendBound(bound, p.Left)
	}
	for _, part := range Parts(p) {
		bound = appendBound(bound, part)
	}
	return bound
}

// Inert reports whether p matches every value, and gives the same bindings whenever it is matched.
func Inert(p typed.Pattern) bool {
	switch p := p.(type) {
	case *typed.AnyPattern, *typed.VarPattern, *typed.AliasPattern, *typed.TuplePattern:
	case *typed.ConstructPattern:
		if owner := p.Constructor.Owner; owner == nil || len(owner.Constructors) > 1 {
			return false
		}
	case *typed.RecordPattern:
		for i, field := range p.Fields {
			if _, ignored := field.(*typed.AnyPattern); !ignored && p.Decl.Fields[i].Mutable {
				return false
			}
		}
	default:
		return false
	}
	return !slices.ContainsFunc(Parts(p), func(part typed.Pattern) bool { return !Inert(part) })
}
