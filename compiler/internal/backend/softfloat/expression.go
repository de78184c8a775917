package softfloat

import (
	"math"

	"rules_ml/compiler/internal/ir/cminor"
)

var routines = map[cminor.Op]string{
	cminor.FloatAdd: "soft_add", cminor.FloatSub: "soft_sub", cminor.FloatMul: "soft_mul", cminor.FloatDiv: "soft_div",
	cminor.FloatSqrt: "soft_sqrt", cminor.FloatOfWord: "soft_of_word", cminor.WordOfFloat: "soft_to_word", cminor.FloatEq: "soft_compare",
}

// IsRoutine reports whether a symbol names a routine that stands for an operation. None collects.
func IsRoutine(symbol string) bool {
	for _, name := range routines {
		if name == symbol {
			return true
		}
	}
	return false
}

// soft_compare gives one of these.
const (
	less = 1 << iota
	equal
	greater
	unordered
)

// holdsOn gives the outcomes on which each comparison is true.
var holdsOn = map[cminor.Op]int64{
	cminor.FloatEq: equal, cminor.FloatNe: less | greater | unordered,
	cminor.FloatLt: less, cminor.FloatLe: less | equal, cminor.FloatGt: greater, cminor.FloatGe: greater | equal,
}

// words rewrites a list of values of either type.
func (s *softener) words(values []*cminor.Expr) (words []*cminor.Expr) {
	for _, e := range values {
		if s.source.TypeOf(e) == cminor.Word {
			words = append(words, s.word(e))
		} else {
			high, low := s.pair(e)
			words = append(words, high, low)
		}
	}
	return words
}

// word rewrites an expression of type Word.
func (s *softener) word(e *cminor.Expr) *cminor.Expr {
	switch outcomes, compares := holdsOn[e.Op]; {
	case compares:
		outcome := local(s.call(routines[cminor.FloatEq], 1, e.Args))
		return apply(cminor.Ne, apply(cminor.And, outcome, constant(outcomes)), constant(0))
	case e.Op == cminor.WordOfFloat:
		return local(s.call(routines[e.Op], 1, e.Args))
	case e.Op == cminor.Local:
		return local(s.first[e.Var])
	}
	rewritten := *e
	rewritten.Args = s.words(e.Args)
	return &rewritten
}

// pair rewrites an expression of type Float.
func (s *softener) pair(e *cminor.Expr) (high, low *cminor.Expr) {
	switch e.Op {
	case cminor.Local:
		return local(s.first[e.Var]), local(s.first[e.Var] + 1)
	case cminor.FloatConst:
		return constant(e.Int >> 32), constant(int64(int32(e.Int)))
	case cminor.Load:
		address := s.word(e.Args[0])
		half := func(offset int64) *cminor.Expr {
			return &cminor.Expr{Op: cminor.Load, Promise: e.Promise, Args: []*cminor.Expr{plus(address, offset)}}
		}
		return half(s.highAt), half(s.lowAt)
	case cminor.FloatNeg:
		high, low = s.pair(e.Args[0])
		return apply(cminor.Xor, high, constant(math.MinInt32)), low
	case cminor.FloatAbs:
		high, low = s.pair(e.Args[0])
		return apply(cminor.And, high, constant(math.MaxInt32)), low
	}
	result := s.call(routines[e.Op], 2, e.Args)
	return local(result), local(result + 1)
}

// call emits a call of a routine, and returns the first of the new variables that hold its results.
func (s *softener) call(routine string, results int, args []*cminor.Expr) cminor.Var {
	call := &cminor.Call{Target: &cminor.Expr{Op: cminor.Symbol, Sym: routine}, Args: s.words(args)}
	for range results {
		call.Results = append(call.Results, s.newVar())
	}
	s.emit(call)
	return call.Results[0]
}

// fixed returns an expression for the present value of e, which no store changes.
func (s *softener) fixed(e *cminor.Expr) *cminor.Expr {
	if len(e.Args) == 0 {
		return e
	}
	v := s.newVar()
	s.emit(&cminor.Assign{Var: v, Value: e})
	return local(v)
}

func (s *softener) newVar() cminor.Var {
	s.f.Vars = append(s.f.Vars, cminor.Variable{})
	return cminor.Var(len(s.f.Vars) - 1)
}

func local(v cminor.Var) *cminor.Expr { return &cminor.Expr{Op: cminor.Local, Var: v} }

func constant(n int64) *cminor.Expr { return &cminor.Expr{Op: cminor.IntConst, Int: n} }

func apply(op cminor.Op, args ...*cminor.Expr) *cminor.Expr { return &cminor.Expr{Op: op, Args: args} }

func plus(e *cminor.Expr, n int64) *cminor.Expr { return apply(cminor.Add, e, constant(n)) }
