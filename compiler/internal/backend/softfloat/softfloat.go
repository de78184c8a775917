// Package softfloat rewrites Cminor for a 32-bit processor with no floating-point
// unit. A float becomes the two words of its bits, the high one first, and
// arithmetic becomes calls of runtime/ppc32/soft_float.cm.
//
//	z = x *. y +. 1.0   ⇒   t, u = soft_mul(xh, xl, yh, yl); zh, zl = soft_add(t, u, 0x3ff00000, 0)
//
// Those routines never collect and write no memory. So a call may stand just before
// the statement whose expression it replaces, with no roots, even between the making
// of a block and its filling.
package softfloat

import (
	"slices"

	"rules_ml/compiler/internal/ir/cminor"
)

// Run returns a unit with the same meaning and no float. All the units of a program must go through it, or none.
func Run(unit *cminor.Unit, bigEndian bool) *cminor.Unit {
	result := &cminor.Unit{Name: unit.Name, Data: unit.Data}
	for _, f := range unit.Funcs {
		result.Funcs = append(result.Funcs, function(f, bigEndian))
	}
	return result
}

type softener struct {
	source, f *cminor.Func
	// first gives each variable its new number. A float's low word has the next one.
	first []cminor.Var
	// highAt and lowAt are the offsets of a float's words in memory.
	highAt, lowAt int64
	// code is the list of statements being built.
	code []cminor.Stmt
}

func function(source *cminor.Func, bigEndian bool) *cminor.Func {
	f := &cminor.Func{Name: source.Name, Exported: source.Exported, StackBytes: source.StackBytes}
	s := &softener{source: source, f: f, highAt: 4}
	if bigEndian {
		s.highAt, s.lowAt = 0, 4
	}
	for i, v := range source.Vars {
		s.first = append(s.first, cminor.Var(len(f.Vars)))
		f.Vars = append(f.Vars, slices.Repeat([]cminor.Variable{{Name: v.Name}}, width(v.Type))...)
		if i < source.Params {
			f.Params = len(f.Vars)
		}
	}
	for _, t := range source.Results {
		f.Results = append(f.Results, make([]cminor.Type, width(t))...)
	}
	if source.Places != nil {
		f.Places = map[cminor.Stmt]cminor.Place{}
	}
	f.Body = s.list(source.Body)
	return f
}

func width(t cminor.Type) int {
	if t == cminor.Float {
		return 2
	}
	return 1
}

func (s *softener) list(body []cminor.Stmt) []cminor.Stmt {
	outer := s.code
	s.code = nil
	for _, stmt := range body {
		start := len(s.code)
		s.emit(s.statement(stmt))
		if place, ok := s.source.Places[stmt]; ok {
			for _, made := range s.code[start:] {
				s.f.Places[made] = place
			}
		}
	}
	inner := s.code
	s.code = outer
	return inner
}

func (s *softener) emit(stmt cminor.Stmt) { s.code = append(s.code, stmt) }

// statement emits all but the last of the statements that stand for stmt, and returns that.
func (s *softener) statement(stmt cminor.Stmt) cminor.Stmt {
	switch t := stmt.(type) {
	case *cminor.Assign:
		v := s.first[t.Var]
		if s.source.Vars[t.Var].Type == cminor.Word {
			return &cminor.Assign{Var: v, Value: s.word(t.Value)}
		}
		// The expression of a low word never reads the variable of a high one.
		high, low := s.pair(t.Value)
		s.emit(&cminor.Assign{Var: v, Value: high})
		return &cminor.Assign{Var: v + 1, Value: low}
	case *cminor.SetShared:
		return &cminor.SetShared{Register: t.Register, Value: s.word(t.Value)}
	case *cminor.Store:
		if t.Chunk != cminor.Float64 {
			return &cminor.Store{Chunk: t.Chunk, Address: s.word(t.Address), Value: s.word(t.Value)}
		}
		high, low := s.pair(t.Value)
		low, address := s.fixed(low), s.fixed(s.word(t.Address))
		s.emit(&cminor.Store{Address: plus(address, s.highAt), Value: high})
		return &cminor.Store{Address: plus(address, s.lowAt), Value: low}
	case *cminor.Call:
		return &cminor.Call{Results: s.vars(t.Results), Target: s.word(t.Target), Args: s.words(t.Args), Roots: s.vars(t.Roots), Rare: t.Rare}
	case *cminor.TailCall:
		return &cminor.TailCall{Target: s.word(t.Target), Args: s.words(t.Args)}
	case *cminor.Return:
		return &cminor.Return{Values: s.words(t.Values)}
	case *cminor.Raise:
		return &cminor.Raise{Value: s.word(t.Value)}
	case *cminor.Try:
		return &cminor.Try{Body: s.list(t.Body), Var: s.first[t.Var], Handler: s.list(t.Handler)}
	case *cminor.If:
		return &cminor.If{Condition: s.word(t.Condition), Then: s.list(t.Then), Else: s.list(t.Else), Unlikely: t.Unlikely}
	case *cminor.Switch:
		return &cminor.Switch{Value: s.word(t.Value), Cases: t.Cases, Default: t.Default}
	case *cminor.Block:
		return &cminor.Block{Label: t.Label, Body: s.list(t.Body)}
	case *cminor.Loop:
		return &cminor.Loop{Label: t.Label, Body: s.list(t.Body)}
	}
	return stmt
}

func (s *softener) vars(old []cminor.Var) (vars []cminor.Var) {
	for _, v := range old {
		for i := range width(s.source.Vars[v].Type) {
			vars = append(vars, s.first[v]+cminor.Var(i))
		}
	}
	return vars
}
