package typing

import (
	"fmt"
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/types"
)

func fail(at diag.Span, format string, args ...any) { panic(diag.Errorf(at, format, args...)) }

// reason says why one expected type is expected.
type reason struct {
	expected *types.Type
	text     string
}

// lineWidth is the length of a message's line beyond which types get lines of their own.
const lineWidth = 72

// phrasing introduces the two types of a clash.
type phrasing struct{ got, want string }

var (
	expressionClash = phrasing{"This expression has type", "but an expression was expected of type"}
	patternClash    = phrasing{"This pattern matches values of type", "but a pattern was expected which matches values of type"}
	typeClash       = phrasing{"This type", "should be an instance of type"}
)

// expect unifies the type of an expression with the one that its place expects.
func (c *checker) expect(at diag.Span, got, want *types.Type) {
	c.unify(at, expressionClash, got, want)
}

func (c *checker) unify(at diag.Span, words phrasing, got, want *types.Type) {
	c.at = at
	if clash := c.Unify(got, want); clash != nil {
		panic(c.clashError(at, words, got, want, clash))
	}
}

func (c *checker) clashError(at diag.Span, words phrasing, got, want *types.Type, clash *types.Clash) *diag.Diagnostic {
	var p types.Printer
	message := words.join(expanded(&p, got), expanded(&p, want))
	if want == c.reason.expected {
		message += "\nbecause it is " + c.reason.text
	}
	if clash.Reason != types.Differs {
		message += "\n" + explain(&p, clash)
	} else if inner := p.Type(clash.Got); clash.Got != types.Expand(got) && clash.Got != types.Expand(want) && inner != p.Type(types.Expand(got)) && inner != p.Type(types.Expand(want)) {
		message += fmt.Sprintf("\nType %s is not compatible with type %s", inner, p.Type(clash.Want))
	}
	err := diag.Errorf(at, "%s", message)
	if clash.Reason != types.Occurs && clash.Reason != types.Escapes && copies(clash.Got, clash.Want) {
		err.Suggestion = copiesHint
	} else if words == expressionClash {
		err.Suggestion = advice(at.Text(), types.Expand(got), types.Expand(want))
	}
	return err
}

func explain(p *types.Printer, clash *types.Clash) string {
	switch clash.Reason {
	case types.Occurs:
		return fmt.Sprintf("The type variable %s occurs inside %s", p.Type(clash.Got), p.Type(clash.Want))
	case types.Escapes:
		return fmt.Sprintf("The type constructor %s would escape its scope", types.PathName(clash.Path))
	case types.Lacks:
		if clash.Want.Kind == types.Object {
			return fmt.Sprintf("The object type %s has no method %s", p.Type(clash.Want), clash.Name)
		}
		return fmt.Sprintf("The variant type %s does not allow the tag `%s", p.Type(clash.Want), clash.Name)
	case types.Arity:
		return fmt.Sprintf("Types for tag `%s are incompatible", clash.Name)
	case types.Disjoint:
		return "These two variant types have no intersection"
	case types.Collides:
		return fmt.Sprintf("The name %s has the same hash value as another. Change one of them.", clash.Name)
	case types.ClosesSelf:
		return "Self type cannot be unified with a closed object type"
	case types.Ambiguous:
		return fmt.Sprintf("This instance of %s is ambiguous:\nit would escape the scope of its equation", p.Type(clash.Got))
	default:
		return fmt.Sprintf("The universal variable %s would escape its scope", p.Type(clash.Got))
	}
}

func (words phrasing) join(got, want string) string {
	first, second := words.got+" "+got, words.want+" "+want
	if len(first)+len(second) < lineWidth {
		return first + " " + second
	}
	if len(first) > lineWidth {
		first = words.got + "\n  " + got
	}
	if len(second) > lineWidth {
		second = words.want + "\n  " + want
	}
	return first + "\n" + second
}

// expanded writes a type and, if it is an abbreviation, what it stands for.
func expanded(p *types.Printer, t *types.Type) string {
	text := p.Type(t)
	if full := types.Expand(t); full != t.Repr() && !sameName(full, t.Repr()) {
		return text + " = " + p.Type(full)
	}
	return text
}

func sameName(a, b *types.Type) bool {
	return a.Kind == types.Con && types.PathName(a.Path) == types.PathName(b.Path)
}

// advice guesses at the slip behind an expression of the wrong type.
func advice(source string, got, want *types.Type) string {
	if got.Is(types.Int) && source != "" && strings.Trim(source, "0123456789") == "" && want.Kind == types.Con {
		suffixes := map[types.Builtin]string{types.Float: ".", types.Int32: "l", types.Int64: "L", types.Nativeint: "n"}
		if suffix := suffixes[want.Path.Builtin]; suffix != "" {
			return "Did you mean `" + source + suffix + "'?"
		}
	}
	if got.Kind == types.Arrow && want.Kind != types.Arrow && want.Kind != types.Var && types.Expand(got.Args[0]).Is(types.Unit) {
		return "Did you forget to provide `()' as argument?"
	}
	return ""
}

func show(t *types.Type) string { return new(types.Printer).Type(t) }

func describe(l types.Label) string {
	switch {
	case l.Name == "":
		return "without label"
	case l.Optional:
		return "with label ?" + l.Name
	default:
		return "with label ~" + l.Name
	}
}
