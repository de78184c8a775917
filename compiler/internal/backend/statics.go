package backend

import (
	"cmp"
	"slices"

	"rules_ml/compiler/internal/backend/asm"
	"rules_ml/compiler/internal/backend/selection"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/naming"
)

// statics is a unit's static data, with its float constants, and where each datum goes.
type statics struct {
	data []*cminor.Data
	near map[string]bool
	// mostValues bounds the arguments and results of the unit's functions and calls.
	mostValues int
	// mentions counts how often the code names each symbol.
	mentions map[string]int
}

func (s *statics) isNear(symbol string) bool { return s.near[symbol] }

// planStatics fills nearBytes with the data that the code names most often for its size.
func planStatics(unit *cminor.Unit, wordBytes, nearBytes int) *statics {
	s := &statics{data: slices.Clone(unit.Data), near: map[string]bool{}, mentions: map[string]int{}}
	for _, f := range unit.Funcs {
		s.mostValues = max(s.mostValues, f.Params, len(f.Results))
		s.statements(f.Body)
	}
	type candidate struct {
		name           string
		size, mentions int
	}
	var candidates []candidate
	for _, d := range s.data {
		if n := s.mentions[d.Name]; n > 0 && nearBytes > 0 {
			// An empty datum still needs an address within the area.
			candidates = append(candidates, candidate{d.Name, max(wordBytes, asm.Size(d, wordBytes)), n})
		}
	}
	slices.SortStableFunc(candidates, func(x, y candidate) int { return cmp.Compare(x.size*y.mentions, y.size*x.mentions) })
	for _, c := range candidates {
		if c.size <= nearBytes {
			s.near[c.name] = true
			nearBytes -= c.size
		}
	}
	return s
}

func (s *statics) statements(body []cminor.Stmt) {
	for _, stmt := range body {
		switch stmt := stmt.(type) {
		case *cminor.Call:
			s.mostValues = max(s.mostValues, len(stmt.Args), len(stmt.Results))
		case *cminor.TailCall:
			s.mostValues = max(s.mostValues, len(stmt.Args))
		}
		selection.VisitExprs(stmt, s.expr)
		selection.VisitLists(stmt, s.statements)
	}
}

func (s *statics) expr(e *cminor.Expr) {
	switch e.Op {
	case cminor.Symbol:
		s.mentions[e.Sym]++
	case cminor.FloatConst:
		name := naming.Float(e.Int)
		if s.mentions[name]++; s.mentions[name] == 1 {
			s.data = append(s.data, &cminor.Data{Name: name, Items: []cminor.Item{{Kind: cminor.Int64Item, Int: e.Int}}})
		}
	}
	for _, arg := range e.Args {
		s.expr(arg)
	}
}
