package translate

import (
	"slices"
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// checks names the library's function for each operation on ints that can overflow.
var checks = map[prim.Prim]string{
	prim.Add: "add", prim.Sub: "sub", prim.Mul: "mul", prim.Div: "div", prim.Neg: "neg", prim.ShiftLeft: "shift_left",
}

// arithmetic applies one of the operations in checks. Under CheckedInts it becomes a
// call, so no later pass needs to know of overflow, and none can fold it away.
//
//	a + b   ⇒   Checked_int.add ("a.ml", 3, 8) a b
func (u operation) arithmetic(p prim.Prim, operands ...*term.Term) *term.Term {
	if !u.t.CheckedInts {
		return term.NewPrim(p, operands...)
	}
	return u.t.checked(checks[p], u.at, operands...)
}

func (t *translator) checked(function string, at diag.Span, operands ...*term.Term) *term.Term {
	call := term.NewApply(term.NewGlobal(naming.CheckedInt(function)), placeOf(at))
	for _, operand := range operands {
		call = t.placed(term.NewApply(call, operand), at)
	}
	return call
}

// checkedAbs stands for the library's abs, the one operation that can overflow and is no primitive.
type checkedAbs struct {
	t  *translator
	at diag.Span
}

func (a checkedAbs) field(int) value { return nil }

func (a checkedAbs) term() *term.Term {
	params := term.NewVars(1)
	return curried(params, a.t.checked("abs", a.at, term.NewRefs(params)...))
}

var unitsWithAbs = []string{naming.Stdlib, naming.LibraryUnit("Int"), naming.LibraryUnit("Pervasives")}

func isAbs(p *types.Path) bool {
	return p.Name == "abs" && p.Parent != nil && p.Parent.Unit && slices.Contains(unitsWithAbs, p.Parent.Name)
}

// identifier gives the value of a name that is no primitive's.
func (t *translator) identifier(e *typed.Ident) *term.Term {
	v := t.path(e.Path)
	if _, is := v.(checkedAbs); is {
		v = checkedAbs{t, e.Span}
	}
	return v.term()
}

// literal refuses, under CheckedInts, the one decimal that OCaml lets wrap: max_int + 1.
// In other bases a literal spells bits, and may set that of the sign.
func (t *translator) literal(e *typed.Const) *term.Term {
	if t.CheckedInts && e.Value.Kind == prim.IntConst && e.Value.Bits == -1<<(t.WordBits-2) && !strings.ContainsAny(e.Span.Text(), "-xXoObB") {
		panic(diag.Errorf(e.Span, "Integer literal exceeds the range of representable integers of type int").
			WithHint("An int has %d bits on this target.", t.WordBits-1))
	}
	if types.Representation(e.Type).Is(types.Nativeint) {
		return term.NewPrim(prim.BoxedNative, term.NewConst(e.Value))
	}
	return term.NewConst(e.Value)
}
