package translate

import (
	"fmt"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/external"
	"rules_ml/compiler/internal/front/shape"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/cfunc"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// primitive is a use of an external, at an instance of its type.
type primitive struct {
	*types.Value
	instance *types.Type
	at       diag.Span
}

// use makes every primitive, so that no cast goes unnoticed. The library's own
// casts are trusted to give each value its true type.
func (t *translator) use(v *types.Value, instance *types.Type, at diag.Span) primitive {
	if !t.out.Casts && !t.judged[v] && !naming.InLibrary(t.out.Name) {
		t.out.Casts, t.judged[v] = t.Standard.Casts(t.solver, v), true
	}
	return primitive{v, instance, at}
}

func (t *translator) primitiveOf(e typed.Expr) (primitive, bool) {
	if v := external.Of(e); v != nil {
		return t.use(v, e.Base().Type, e.Base().Span), true
	}
	return primitive{}, false
}

func (x primitive) parameter(i int) *types.Type { return types.Parameter(x.instance, i) }

// primitiveValue makes a function of a primitive.
func (t *translator) primitiveValue(x primitive) *term.Term {
	params := term.NewVars(x.Arity)
	for i, param := range params {
		if known := x.parameter(i); known != nil {
			param.Kind = shape.Boxed(known, t.WordBits)
		}
	}
	return curried(params, t.expand(x, term.NewRefs(params)))
}

// expand applies x to all its operands.
func (t *translator) expand(x primitive, args []*term.Term) *term.Term {
	if describe := locations[x.Primitive]; describe != nil && len(args) == 0 {
		return describe(t, x.at)
	} else if describe != nil && len(args) == 1 {
		return term.NewBlock(0, describe(t, x.at), args[0])
	}
	b, known := builtins[x.Primitive]
	if p, immediate, found := external.Direct(x.Primitive); found {
		// No literal spells a nan, and a program must start without a float instruction.
		if p == prim.FloatOfBits && len(args) == 1 && args[0].Op == term.Const && args[0].Const.Kind == prim.Int64Const {
			return term.NewConst(prim.Const{Kind: prim.FloatConst, Bits: args[0].Const.Bits})
		}
		b, known = indexed(p, immediate), true
	}
	if x.CFunction != "" {
		b, known = callOfC(x), true
	} else if !known {
		d, found := t.Standard.Find(x.Primitive)
		b, known = builtin{arity: d.Arity, expand: func(u operation) *term.Term { return applied(term.NewGlobal(d.Global), u.args...) }}, found
	}
	if access, found := external.BigarrayAccess(x.Primitive); found {
		b, known = onBigarray(access), true
	}
	switch {
	case !known:
		panic(diag.Errorf(x.at, "The primitive %q is not supported", x.Primitive))
	case b.arity != len(args):
		panic(wrongArity(x.at, x.Value, b))
	}
	u := operation{x, t.local(), args}
	if b.forwards == nil || !b.forwards(u) {
		t.reorder(u.scope, args)
	}
	return u.around(t.placed(b.expand(u), x.at))
}

// checkArities refuses a wrong declaration of a builtin, even if nothing uses it.
func checkArities(declared []typed.External) {
	for _, e := range declared {
		if b, known := builtins[e.Primitive]; known && b.arity != e.Arity {
			panic(wrongArity(e.Span, e.Value, b))
		}
	}
}

func wrongArity(at diag.Span, v *types.Value, b builtin) *diag.Diagnostic {
	return diag.Errorf(at, "The primitive %q takes %d arguments, but is declared with %d", v.Primitive, b.arity, v.Arity)
}

func callOfC(x primitive) builtin {
	callee, valid := cfunc.Parse(x.CFunction)
	if !valid {
		panic(diag.Errorf(x.at, "The external %q names no function that C could define", x.Primitive))
	}
	result := x.Type
	for range callee.Params {
		if result = types.Expand(result); result.Kind == types.Arrow {
			result = result.Args[1]
		}
	}
	return builtin{arity: len(callee.Params), expand: func(u operation) *term.Term {
		call := term.NewPrim(prim.CCall, u.args...)
		call.Sym = x.CFunction
		if callee.Result != cfunc.Value && types.Expand(result).Is(types.Nativeint) {
			return term.NewPrim(prim.BoxedNative, call)
		}
		return call
	}}
}

// locations are the primitives that describe the place of their use. With an operand, they give a pair.
var locations = map[string]func(*translator, diag.Span) *term.Term{
	"%loc_FILE":     func(_ *translator, at diag.Span) *term.Term { return term.NewString(at.Position().Path) },
	"%loc_LINE":     func(_ *translator, at diag.Span) *term.Term { return term.NewInt(int64(at.Position().Line)) },
	"%loc_MODULE":   func(t *translator, _ diag.Span) *term.Term { return term.NewString(t.out.Name) },
	"%loc_FUNCTION": func(t *translator, _ diag.Span) *term.Term { return term.NewString(t.within.text) },
	"%loc_LOC": func(_ *translator, at diag.Span) *term.Term {
		p := at.Position()
		return term.NewString(fmt.Sprintf("File %q, line %d, characters %d-%d", p.Path, p.Line, p.Column, p.Column+int(at.End-at.Start)))
	},
	"%loc_POS": func(_ *translator, at diag.Span) *term.Term {
		p := at.Position()
		end := p.Column + int(at.End-at.Start)
		return term.NewBlock(0, term.NewString(p.Path), term.NewInt(int64(p.Line)), term.NewInt(int64(p.Column)), term.NewInt(int64(end)))
	},
}
