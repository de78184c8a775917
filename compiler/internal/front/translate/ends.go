package translate

import "rules_ml/compiler/internal/front/typed"

// end is one of the expressions that may give another its value.
type end struct {
	typed.Expr
	// guarded says that a handler is waiting around it.
	guarded bool
}

func endsOf(e typed.Expr) []end { return appendEnds(nil, e, false) }

func appendEnds(ends []end, e typed.Expr, guarded bool) []end {
	switch e := e.(type) {
	case *typed.Let:
		return appendEnds(ends, e.Body, guarded)
	case *typed.LetItem:
		return appendEnds(ends, e.Body, guarded)
	case *typed.Sequence:
		return appendEnds(ends, e.Second, guarded)
	case *typed.If:
		if e.Else != nil {
			return appendEnds(appendEnds(ends, e.Then, guarded), e.Else, guarded)
		}
	case *typed.Match:
		return appendCaseEnds(ends, e.Arms(), guarded)
	case *typed.Try:
		return appendCaseEnds(appendEnds(ends, e.Body, true), e.Handlers, guarded)
	case *typed.Construct:
		if k := e.Constructor; k.Inline != nil || k.Owner != nil && k.Owner.Unboxed {
			return appendEnds(ends, e.Args[0], guarded)
		}
	case *typed.Record:
		if e.Decl.Unboxed {
			return appendEnds(ends, e.Fields[0], guarded)
		}
	}
	return append(ends, end{e, guarded})
}

func appendCaseEnds(ends []end, cases []typed.Case, guarded bool) []end {
	for _, c := range cases {
		ends = appendEnds(ends, c.Body, guarded)
	}
	return ends
}

// functionEnds counts the parameters of f and of the functions that are directly its body, and gives the ends of the last.
func functionEnds(f *typed.Function) (arity int, ends []end) {
	for arity = 1; ; arity++ {
		inner, curried := f.Cases[0].Body.(*typed.Function)
		if !curried || len(f.Cases) > 1 {
			return arity, appendCaseEnds(nil, f.Cases, false)
		}
		f = inner
	}
}
