package generate

import "slices"

// label is a parameter of a function with labels.
type label struct {
	// mark is "~", "?", or empty for a parameter with no label.
	mark, name string
	typ        *typ
}

// labelled defines a function with labelled and optional parameters, and applies it a few arguments at a time.
func (g *generator) labelled(t *typ, s scope, size int) *node {
	f, result := g.fresh("f"), g.plainType(0)
	params := several(2+g.IntN(3), func() label { return label{g.oneOf("~", "~", "~", "?", "?", ""), g.fresh("l"), g.plainType(0)} })
	// OCaml leaves out an optional argument when a later one with no label is given.
	if g.oneIn(2) || slices.ContainsFunc(params, func(p label) bool { return p.mark == "?" }) {
		params = append(params, label{"", g.fresh("l"), g.apply("unit")})
	}
	n := join(t, "(let "+binder+f+" = ", g.stagedFunction(params, result, s, size/3), " in\n  ")
	for len(params) > 0 {
		var call func() *node
		call, params = g.someArguments(f, params, s)
		if g.oneIn(2) {
			n.add(join(nil, "let _ = ", call(), " in ").droppable())
		}
		f = g.fresh("f")
		n.add("let "+binder+f+" = ", call(), " in ", join(nil, "trace "+g.below("100")+";\n  ").droppable())
	}
	return n.add(result.show()+" "+f+"; ", g.expression(t, s.with(f, result), size/3), ")").using("labels", "staged applications")
}

// stagedFunction may do work, and make state, between one parameter and the next.
func (g *generator) stagedFunction(params []label, result *typ, s scope, size int) *node {
	n, shown := join(nil), ""
	for i, p := range params {
		switch typed := binder + p.name + " : " + p.typ.text; {
		case p.mark != "?":
			n.add("fun " + p.mark + "(" + typed + ") -> ")
		case g.oneIn(4):
			n.add("fun ?(" + typed + " option) -> ")
			p.typ = g.apply("option", p.typ)
		case g.oneIn(2):
			n.add("fun ?("+typed+" = ", g.introduce(p.typ, nil, 0), ") -> ")
		default:
			n.add("fun ?("+typed+" = ", g.traced(p.typ, s), ") -> ")
		}
		s, shown = s.with(p.name, p.typ), shown+p.typ.show()+" "+p.name+"; "
		if count := g.fresh("r"); i < len(params)-1 && g.oneIn(3) {
			n.add("let " + binder + count + " = ref " + g.below("10") + " in trace " + g.below("100") + "; ")
			shown += "incr " + count + "; trace !" + count + "; "
		}
	}
	return n.add(join(nil, shown).droppable(), "(", g.expression(result, s, size), " : "+result.text+")")
}

func (g *generator) traced(t *typ, s scope) *node {
	return join(t, "(trace "+g.below("100")+"; ", g.expression(t, s, 0), ")")
}

// someArguments returns a way to apply f to some of params, and those that are then left.
func (g *generator) someArguments(f string, params []label, s scope) (call func() *node, left []label) {
	var given []label
	for len(given) == 0 {
		left = nil
		for _, p := range params {
			switch waits := func(q label) bool { return q.mark == "" }; {
			case g.IntN(5) < 3 || p.mark == "" && slices.ContainsFunc(left, waits):
				left = append(left, p)
			case p.mark == "":
				given, left = append(given, p), slices.DeleteFunc(left, func(q label) bool { return q.mark == "?" })
			default:
				given = append(given, p)
			}
		}
	}
	return func() *node {
		// Arguments with no label keep their order.
		var args []*node
		for _, p := range given {
			switch at := g.IntN(len(args) + 1); {
			case p.mark == "":
				args = append(args, g.traced(p.typ, s))
			case p.mark == "?" && g.oneIn(4):
				args = slices.Insert(args, at, join(nil, "?"+p.name+":", g.traced(g.apply("option", p.typ), s)))
			default:
				args = slices.Insert(args, at, join(nil, "~"+p.name+":", g.traced(p.typ, s)))
			}
		}
		return enclose(nil, f+" ", " ", "", args)
	}, left
}
