package selection

import "rules_ml/compiler/internal/ir/cminor"

// survey holds what one walk learns of a function, before selection.
type survey struct {
	vars       []usage
	statements int
	usesFrame  bool
	// calling holds the Try statements whose bodies make a call that is not rare.
	calling map[*cminor.Try]bool

	calls int
	// open tells, for each list of statements met so far, whether the walk is in it.
	open  []bool
	scope int
}

type usage struct {
	// lastSet is the number of the last statement that sets the variable, from 1.
	lastSet int
	scope   int
	// loose is clear only if the variable is set once, and all its uses follow
	// that statement within its list.
	loose bool
}

func surveyOf(f *cminor.Func) *survey {
	s := &survey{vars: make([]usage, len(f.Vars)), open: []bool{false}, usesFrame: f.StackBytes > 0}
	for v := range f.Params {
		s.vars[v].loose = true
	}
	s.list(f.Body)
	return s
}

// copies reports whether, given its assignment "x = y", x equals y wherever it is used.
//
// It does if that is the only assignment of x, all uses follow it within its list, and
// no later statement sets y: to reach an earlier one, control must leave the list, and
// it comes back to a use only through the assignment. A root x makes a root of y.
func (s *survey) copies(x cminor.Var, y *cminor.Expr) bool {
	if s.vars[x].loose {
		return false
	}
	switch y.Op {
	case cminor.Local:
		return s.vars[y.Var].lastSet < s.vars[x].lastSet
	case cminor.IntConst, cminor.FloatConst, cminor.Symbol:
		return true
	}
	return false
}

func (s *survey) list(body []cminor.Stmt) {
	outer := s.scope
	s.scope = len(s.open)
	s.open = append(s.open, true)
	for _, stmt := range body {
		s.statements++
		s.statement(stmt)
	}
	s.open[s.scope] = false
	s.scope = outer
}

func (s *survey) statement(stmt cminor.Stmt) {
	VisitExprs(stmt, s.expr)
	switch stmt := stmt.(type) {
	case *cminor.Assign:
		s.set(stmt.Var)
	case *cminor.Call:
		if !stmt.Rare {
			s.calls++
		}
		for _, v := range stmt.Roots {
			s.use(v)
		}
		for _, v := range stmt.Results {
			s.set(v)
		}
	case *cminor.Try:
		before := s.calls
		s.list(stmt.Body)
		if s.calls > before {
			if s.calling == nil {
				s.calling = map[*cminor.Try]bool{}
			}
			s.calling[stmt] = true
		}
		s.statements++
		s.set(stmt.Var)
		s.list(stmt.Handler)
	default:
		VisitLists(stmt, s.list)
	}
}

func (s *survey) set(v cminor.Var) {
	u := &s.vars[v]
	u.loose = u.loose || u.lastSet != 0
	u.lastSet, u.scope = s.statements, s.scope
}

func (s *survey) use(v cminor.Var) {
	if u := &s.vars[v]; !s.open[u.scope] {
		u.loose = true
	}
}

func (s *survey) expr(e *cminor.Expr) {
	switch e.Op {
	case cminor.Local:
		s.use(e.Var)
	case cminor.StackData, cminor.ReturnAddress, cminor.CallerStack:
		s.usesFrame = true
	}
	for _, arg := range e.Args {
		s.expr(arg)
	}
}

// VisitExprs calls visit on the expressions that a statement holds directly.
func VisitExprs(stmt cminor.Stmt, visit func(*cminor.Expr)) {
	var list []*cminor.Expr
	switch stmt := stmt.(type) {
	case *cminor.Assign:
		visit(stmt.Value)
	case *cminor.SetShared:
		visit(stmt.Value)
	case *cminor.Store:
		visit(stmt.Address)
		visit(stmt.Value)
	case *cminor.Call:
		visit(stmt.Target)
		list = stmt.Args
	case *cminor.TailCall:
		visit(stmt.Target)
		list = stmt.Args
	case *cminor.Return:
		list = stmt.Values
	case *cminor.Raise:
		visit(stmt.Value)
	case *cminor.If:
		visit(stmt.Condition)
	case *cminor.Switch:
		visit(stmt.Value)
	}
	for _, e := range list {
		visit(e)
	}
}

// VisitLists calls visit on the lists of statements that a statement holds directly.
func VisitLists(stmt cminor.Stmt, visit func([]cminor.Stmt)) {
	switch stmt := stmt.(type) {
	case *cminor.Try:
		visit(stmt.Body)
		visit(stmt.Handler)
	case *cminor.If:
		visit(stmt.Then)
		visit(stmt.Else)
	case *cminor.Block:
		visit(stmt.Body)
	case *cminor.Loop:
		visit(stmt.Body)
	}
}
