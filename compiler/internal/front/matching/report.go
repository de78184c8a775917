package matching

import (
	"cmp"
	"strconv"
	"strings"

	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/ir/prim"
)

// report reads the faults of a match from its decision tree.
func (b *builder) report(root *node) (report Report) {
	order, reached := reachable(b, root), make([]bool, len(b.nodes))
	for _, n := range order {
		reached[n.id] = true
	}
	for i, body := range b.bodies {
		switch refuted := b.match.Clauses[i].Refuted; {
		case !refuted && !reached[body.id]:
			report.Unused = append(report.Unused, i)
		case refuted && reached[body.id] && report.Unrefuted == "":
			if ex := b.witness(order, body); ex != nil {
				report.Unrefuted, report.Reached = ex.at(b.subject, anywhere), i
			}
		}
	}
	if reached[b.failure.id] && !b.match.Partial {
		if ex := b.witness(order, b.failure); ex != nil {
			report.Unmatched = ex.at(b.subject, anywhere)
		}
	}
	return report
}

// example is a value, given by what the tests on one way through a match saw.
type example map[*place]outcome

type outcome struct {
	like typed.Pattern
	key  *prim.Const
}

// precedence is how tightly a pattern must hold together where it stands.
type precedence uint8

const (
	anywhere precedence = iota
	beforeCons
	asArgument
)

func (ex example) at(p *place, outer precedence) string {
	if p == nil {
		return "_"
	}
	seen, tested := ex[p]
	if only, is := p.product.(*typed.ConstructPattern); is && !tested && only.Constructor.Inline == nil {
		return ex.constructor(p, only, 0, outer)
	} else if !tested {
		return ex.product(p)
	}
	switch like := seen.like.(type) {
	case *typed.ConstructPattern:
		return ex.constructor(p, like, int(seen.key.Bits), outer)
	case *typed.TagPattern:
		if name := tagName(*seen.key); name != seen.key.Text {
			return enclose("`"+name+" "+ex.at(p.existing(tagStep), asArgument), outer == asArgument)
		}
		return "`" + cmp.Or(seen.key.Text, "AnyOtherTag")
	case *typed.ArrayPattern:
		return "[|" + strings.Join(ex.parts(p, like, int(seen.key.Bits), anywhere), "; ") + "|]"
	case *typed.LazyPattern:
		return enclose("lazy "+ex.at(p.existing(step{}), asArgument), outer == asArgument)
	}
	switch {
	case span(seen.like) == characters:
		return strconv.QuoteRuneToASCII(rune(seen.key.Bits))
	case seen.key.Kind == prim.FloatConst:
		return strings.TrimSuffix(strconv.FormatFloat(seen.key.Float(), 'f', 1, 64), "0")
	default:
		return seen.key.String()
	}
}

func (ex example) parts(p *place, like typed.Pattern, count int, outer precedence) []string {
	texts := make([]string, count)
	for i := range texts {
		s, _ := stepTo(like, i)
		texts[i] = ex.at(p.existing(s), outer)
	}
	return texts
}

func (ex example) product(p *place) string {
	if p.product == nil {
		return "_"
	}
	parts := ex.parts(p, p.product, len(Parts(p.product)), anywhere)
	record, isRecord := p.product.(*typed.RecordPattern)
	var fields []string
	for i, text := range parts {
		switch {
		case text == "_":
		case !isRecord:
			return "(" + strings.Join(parts, ", ") + ")"
		default:
			fields = append(fields, record.Decl.Fields[i].Name+"="+text)
		}
	}
	if len(fields) == 0 {
		return "_"
	}
	if len(fields) < len(parts) {
		fields = append(fields, "_")
	}
	return "{" + strings.Join(fields, "; ") + "}"
}

func (ex example) constructor(p *place, like *typed.ConstructPattern, key int, outer precedence) string {
	c := like.Constructor
	if key == int(unknown.Bits) {
		return "*extension*"
	} else if c.Owner != nil {
		c = c.Owner.Constructors[key]
	}
	switch {
	case len(c.Args) == 0:
		return c.Name
	case c.Inline != nil:
		return enclose(c.Name+" "+ex.product(p), outer == asArgument)
	case c.Name == "::" && len(c.Args) == 2:
		head, tail := p.existing(step{read: prim.Field}), p.existing(step{read: prim.Field, n: 1})
		return enclose(ex.at(head, beforeCons)+"::"+ex.at(tail, anywhere), outer >= beforeCons)
	case len(c.Args) == 1:
		return enclose(c.Name+" "+ex.parts(p, like, 1, asArgument)[0], outer == asArgument)
	default:
		return enclose(c.Name+" ("+strings.Join(ex.parts(p, like, len(c.Args), anywhere), ", ")+")", outer == asArgument)
	}
}

func enclose(text string, needed bool) string {
	if needed {
		return "(" + text + ")"
	}
	return text
}
