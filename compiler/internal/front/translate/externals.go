package translate

import (
	"fmt"
	"strconv"
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/shape"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// external is a use of a primitive, at an instance of its type.
type external struct {
	*types.Value
	instance *types.Type
	at       diag.Span
}

func externalOf(e typed.Expr) (external, bool) {
	ident, is := e.(*typed.Ident)
	if !is || ident.Path.Value().Primitive == "" {
		return external{}, false
	}
	return external{ident.Path.Value(), ident.Type, ident.Span}, true
}

func (x external) parameter(i int) *types.Type { return types.Parameter(x.instance, i) }

// externalValue makes a function of a primitive.
func (t *translator) externalValue(x external) *term.Term {
	params := term.NewVars(x.Arity)
	for i, param := range params {
		if known := x.parameter(i); known != nil {
			param.Kind = shape.Boxed(known, t.WordBits)
		}
	}
	return curried(params, t.primitive(x, term.NewRefs(params)))
}

// primitive applies x to all its operands.
func (t *translator) primitive(x external, args []*term.Term) *term.Term {
	if what, is := strings.CutPrefix(x.Primitive, "%loc_"); is && len(args) <= 1 {
		if place := t.location(what, x.at); place != nil && len(args) == 1 {
			return term.NewBlock(0, place, args[0])
		} else if place != nil {
			return place
		}
	}
	if x.Primitive == "%identity" && !naming.InLibrary(t.out.Name) {
		t.out.Casts = t.out.Casts || isCast(x.Type)
	}
	b, known := builtins[x.Primitive]
	if !known {
		b, known = t.family(x.Primitive)
	}
	switch {
	case !known:
		panic(diag.Errorf(x.at, "The primitive %q is not supported", x.Primitive))
	case b.arity != len(args):
		panic(diag.Errorf(x.at, "The primitive %q takes %d arguments, but is declared with %d", x.Primitive, b.arity, len(args)))
	}
	s := t.local()
	if !b.ordered {
		t.reorder(s, args)
	}
	return s.around(placed(b.expand(use{x, s, args}), x.at))
}

// isCast reports whether the identity, at that declared type, can lead to a boxed number that is none.
func isCast(declared *types.Type) bool {
	arrow := types.Expand(declared)
	if arrow.Kind != types.Arrow {
		return true
	}
	from, to := types.Expand(arrow.Args[0]), types.Expand(arrow.Args[1])
	class := types.Classify(to)
	return from != to && class != types.ImmediateClass && class != types.StringClass &&
		(class != types.FloatClass || types.Classify(from) != class)
}

func (t *translator) location(what string, at diag.Span) *term.Term {
	p := at.Position()
	end := p.Column + int(at.End-at.Start)
	switch what {
	case "FILE":
		return term.NewString(p.Path)
	case "LINE":
		return term.NewInt(int64(p.Line))
	case "MODULE":
		return term.NewString(t.out.Name)
	case "FUNCTION":
		return term.NewString(strings.Join(t.within, "."))
	case "LOC":
		return term.NewString(fmt.Sprintf("File %q, line %d, characters %d-%d", p.Path, p.Line, p.Column, end))
	case "POS":
		return term.NewBlock(0, term.NewString(p.Path), term.NewInt(int64(p.Line)), term.NewInt(int64(p.Column)), term.NewInt(int64(end)))
	default:
		return nil
	}
}

// family finds a primitive on boxed integers, or one that the standard library names directly as mlc:NAME or mlc:NAME:N.
func (t *translator) family(name string) (builtin, bool) {
	if rest, ours := strings.CutPrefix(name, "mlc:"); ours {
		rest, immediate, _ := strings.Cut(rest, ":")
		n, _ := strconv.Atoi(immediate)
		p, known := prim.ByName(rest)
		return indexed(p, n), known && p.Accepts(n)
	}
	widths := map[string]int{"int32": 32, "int64": 64, "nativeint": t.WordBits}
	kind, operation, _ := strings.Cut(strings.TrimPrefix(name, "%"), "_")
	width := widths[kind]
	if p, known := boxedOperations[operation]; known {
		return indexed(p, width), width != 0
	}
	if operation == "neg" {
		zero := prim.Const{Kind: prim.Int64Const}
		if width == 32 {
			zero.Kind = prim.Int32Const
		}
		return unary(func(u use) *term.Term { return term.NewIndexed(prim.BoxedSub, width, term.NewConst(zero), u.args[0]) }), width != 0
	}
	direction, other, _ := strings.Cut(operation, "_")
	from, to := width, widths[other]
	if direction == "of" {
		from, to = to, from
	}
	switch {
	case from == 0 || to == 0 || direction != "of" && direction != "to":
		return builtin{}, false
	case from < to:
		return direct(prim.Int64OfInt32), true
	case from > to:
		return direct(prim.Int32OfInt64), true
	default:
		return identity, true
	}
}

var boxedOperations = map[string]prim.Prim{
	"add": prim.BoxedAdd, "sub": prim.BoxedSub, "mul": prim.BoxedMul, "div": prim.BoxedDiv, "mod": prim.BoxedMod,
	"and": prim.BoxedAnd, "or": prim.BoxedOr, "xor": prim.BoxedXor,
	"lsl": prim.BoxedShiftLeft, "lsr": prim.BoxedShiftRight, "asr": prim.BoxedShiftRightSigned,
	"of_int": prim.BoxedOfInt, "to_int": prim.IntOfBoxed,
}
