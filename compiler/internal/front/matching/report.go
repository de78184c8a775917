package matching

import (
	"slices"
	"strconv"
	"strings"

	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/prim"
)

// report reads the faults of a match from its decision tree.
func (b *builder) report(root *node) Report {
	type edge struct {
		from *node
		arm  int
	}
	// The way by which each node is first reached, if one exists that needs no impossible value.
	ways := make([]*edge, len(b.nodes))
	ways[root.id] = &edge{}
	order := reachable(b, root)
	for _, n := range order {
		for i, next := range n.next {
			if ways[n.id] != nil && ways[next.id] == nil && (n.form != branch || i < len(n.keys) || missing(n) != nil) {
				ways[next.id] = &edge{n, i}
			}
		}
	}
	report := Report{Analysed: true}
	for i, body := range b.bodies {
		if ways[body.id] == nil {
			report.Unused = append(report.Unused, i)
		}
	}
	if ways[b.failure.id] != nil {
		ex := example{}
		for way := ways[b.failure.id]; way.from != nil; way = ways[way.from.id] {
			if n := way.from; n.form == branch && way.arm < len(n.keys) {
				ex[n.test.at] = outcome{n.test.pattern, &n.keys[way.arm]}
			} else if n.form == branch {
				ex[n.test.at] = outcome{n.test.pattern, missing(n)}
			}
		}
		report.Unmatched = ex.at(b.subject, anywhere)
	}
	return report
}

// unknownExtension is the key of a constructor that no pattern names.
const unknownExtension = -1

// missing gives a key that the branch n lacks, or nil if no value has one.
func missing(n *node) *prim.Const {
	if extension(n.test.pattern) != nil {
		return &prim.Const{Bits: unknownExtension}
	}
	present := map[prim.Const]bool{}
	for _, k := range n.keys {
		present[k] = true
	}
	limit := span(n.test.pattern)
	for i := 0; i != limit; i++ {
		k := prim.Const{Kind: n.keys[0].Kind, Bits: int64(i)}
		switch {
		case k.Kind == prim.FloatConst:
			k = prim.OfFloat(float64(i))
		case k.Kind == prim.StringConst:
			k = prim.Const{Kind: k.Kind, Text: strings.Repeat("*", i)}
		case limit == characters && onInts(n.test.pattern):
			k.Bits = int64(('a' + i) % characters)
		}
		c, variant := n.test.pattern.(*typed.ConstructPattern)
		if !present[k] && (!variant || !slices.ContainsFunc(argumentTypes(c, i), Empty)) {
			return &k
		}
	}
	return nil
}

// argumentTypes gives those of constructor i, in the type that p matches.
func argumentTypes(p *typed.ConstructPattern, i int) []*types.Type {
	decl, t := p.Constructor.Owner, types.Representation(p.Type)
	args := slices.Clone(decl.Constructors[i].Parts())
	if t.Kind == types.Con && len(t.Args) == len(decl.Params) {
		for j, arg := range args {
			args[j] = types.Specialize(arg, decl.Params, t.Args)
		}
	}
	return args
}

// Empty reports whether t is a variant with no constructor, or a tuple or record with such a part.
func Empty(t *types.Type) bool {
	t = types.Representation(t)
	if t.Kind == types.Con && t.Path.Decl().Kind == types.Record {
		d := t.Path.Decl()
		return slices.ContainsFunc(d.Parts(), func(part *types.Type) bool { return void(types.Specialize(part, d.Params, t.Args)) })
	}
	return void(t) || t.Kind == types.Tuple && slices.ContainsFunc(t.Args, void)
}

func void(t *types.Type) bool {
	t = types.Representation(t)
	return t.Kind == types.Con && t.Path.Decl().Kind == types.Variant && len(t.Path.Decl().Constructors) == 0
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
	if !tested {
		return ex.product(p)
	}
	switch like := seen.like.(type) {
	case *typed.ConstructPattern:
		return ex.constructor(p, like, int(seen.key.Bits), outer)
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
	if key == unknownExtension {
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
