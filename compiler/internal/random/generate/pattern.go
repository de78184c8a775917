package generate

import (
	"slices"
	"strings"
)

// patterns writes one pattern, and gathers its variables.
type patterns struct {
	*generator
	scope scope
	// guarded patterns stay out of mutable parts, which a guard could change during the match.
	guarded bool
	// silent patterns bind nothing, as one side of an or-pattern must.
	silent     bool
	constructs []string
}

// parameter returns an irrefutable pattern, and adds its variables to *s.
func (g *generator) parameter(t *typ, s *scope) *node {
	switch {
	case t.form == "tuple" && !g.oneIn(3):
		parts := mapped(t.args, func(arg *typ) *node { return g.parameter(arg, s) })
		return enclose(nil, "(", ", ", ")", parts).using("tuple parameters")
	case g.oneIn(12):
		return join(nil, "_")
	}
	x := g.fresh("x")
	if *s = s.with(x, t); g.oneIn(2) {
		return join(nil, "("+binder+x+" : "+t.text+")")
	}
	return join(nil, binder+x)
}

// constructorPattern binds all the arguments of m, and adds them to *s.
func (g *generator) constructorPattern(m member, s *scope) *node {
	if len(m.args) == 0 {
		return join(nil, m.name)
	}
	return enclose(nil, m.name+" (", ", ", ")", mapped(m.args, func(t *typ) *node {
		x := g.fresh("x")
		*s = s.with(x, t)
		return join(nil, binder+x)
	}))
}

// match makes a match on some values in scope, which is seldom partial.
func (g *generator) match(t *typ, s scope, size int) *node {
	types := several(1+g.IntN(5)/3, func() *typ {
		if len(s) > 0 {
			if b := s[len(s)-1-g.IntN(min(len(s), 6))]; !ofForm("fun", "lazy_t", "ghost", "bytes")(b.typ) {
				return b.typ
			}
		}
		return g.plainType(2)
	})
	subject := g.expression(types[0], s, size/4)
	if len(types) > 1 {
		subject = enclose(g.apply("tuple", types...), "(", ", ", ")", g.each(types, s, size/4))
	}
	n, guarded := join(t, "(match ", subject, " with").using("matches"), g.oneIn(3)
	shares := g.split(size*3/4, 2+g.IntN(4))
	for i, share := range shares[1:] {
		p := &patterns{generator: g, scope: s, guarded: guarded}
		clause := join(nil, "\n  | "+p.refutable(subject.typ, 3)).using(p.constructs...)
		if guarded && g.oneIn(2) {
			clause.add(join(nil, " when ", g.expression(g.apply("bool"), p.scope, 3)).using("guards").droppable())
		}
		clause.optional = i > 0
		n.add(clause.add(" -> ", g.expression(t, p.scope, share)))
	}
	if g.oneIn(10) {
		n.add(join(nil, "\n  | exception Stop -> ", g.expression(t, s, 1)).using("exceptions").droppable())
	}
	if !g.oneIn(30) {
		n.add("\n  | _ -> ", g.expression(t, s, shares[0]))
	}
	return n.add(")")
}

func (p *patterns) variable(t *typ) string {
	if p.silent {
		return "_"
	}
	x := p.fresh("x")
	p.scope = p.scope.with(x, t)
	return binder + x
}

func (p *patterns) any(t *typ, depth int) string {
	switch choice := p.IntN(10); {
	case choice < 2:
		return "_"
	case choice < 5 || depth <= 0:
		return p.variable(t)
	case depth == 1:
		p.constructs = append(p.constructs, "deep patterns")
	}
	return p.refutable(t, depth)
}

func (p *patterns) refutable(t *typ, depth int) string {
	switch choice := p.IntN(12); {
	case choice == 0 && !p.silent:
		return "(" + p.shape(t, func(part *typ) string { return p.any(part, depth-1) }) + " as " + p.variable(t) + ")"
	case choice < 3:
		p.constructs = append(p.constructs, "or-patterns")
		return p.alternatives(t, depth)
	default:
		return p.shape(t, func(part *typ) string { return p.any(part, depth-1) })
	}
}

// alternatives makes an or-pattern. If a type occurs in all sides, they bind a variable there.
func (p *patterns) alternatives(t *typ, depth int) string {
	const hole = "\x01"
	quiet := &patterns{generator: p.generator, guarded: p.guarded, silent: true}
	var shared *typ
	sides := several(2+p.IntN(2), func() string {
		placed := p.silent
		return quiet.shape(t, func(part *typ) string {
			if !placed && (shared == nil || shared == part) && !p.oneIn(3) {
				shared, placed = part, true
				return hole
			}
			return quiet.any(part, depth-1)
		})
	})
	name := "_"
	if !slices.ContainsFunc(sides, func(side string) bool { return !strings.Contains(side, hole) }) {
		name = p.variable(shared)
	}
	return "(" + strings.ReplaceAll(strings.Join(sides, " | "), hole, name) + ")"
}

// shape tests the outermost form of a value, and leaves its parts to inner.
func (p *patterns) shape(t *typ, inner func(*typ) string) string {
	list := func(types []*typ, separator string) string { return strings.Join(mapped(types, inner), separator) }
	switch t.form {
	case "tuple":
		return "(" + list(t.args, ", ") + ")"
	case "list":
		if p.oneIn(2) {
			return "(" + list([]*typ{t.args[0], t}, " :: ") + ")"
		}
		return "[" + list(slices.Repeat(t.args, p.IntN(3)), "; ") + "]"
	case "option":
		if p.oneIn(3) {
			return "None"
		}
		return "(Some " + inner(t.args[0]) + ")"
	case "variant":
		m := pick(p.generator, t.members)
		if len(m.args) == 0 {
			return m.name
		}
		return "(" + m.name + " (" + list(m.args, ", ") + "))"
	case "record":
		return "{" + strings.Join(mapped(t.members, func(m member) string {
			if m.mutable && p.guarded {
				return m.name + " = _"
			}
			return m.name + " = " + inner(m.args[0])
		}), "; ") + "}"
	case "array", "ref":
		if p.guarded {
			return "_"
		} else if t.form == "ref" {
			return "{contents = " + inner(t.args[0]) + "}"
		}
		return "[| " + list(slices.Repeat(t.args, p.IntN(4)), "; ") + " |]"
	case "fun", "lazy_t", "ghost", "bytes":
		return "_"
	case "float":
		return p.oneOf("0.", "1.", "2.5", "(-3.25)")
	case "char":
		return p.oneOf("'a'", "'z'", "('a' .. 'c')", `('c' .. '\255')`)
	default:
		return p.literal(t.form)
	}
}
