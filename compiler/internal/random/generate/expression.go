package generate

import (
	"slices"
	"strconv"
	"strings"
)

// scope lists what an expression may use, the newest last.
type scope []binding

type binding struct {
	// text is a name, or an application that may take more arguments, such as "f (n - 1)".
	text string
	typ  *typ
}

func (s scope) with(text string, t *typ) scope { return append(s[:len(s):len(s)], binding{text, t}) }

// expression makes one of type t, of about size nodes.
func (g *generator) expression(t *typ, s scope, size int) *node {
	switch choice := g.IntN(100); {
	case size <= 1:
		return g.leaf(t, s, size)
	case choice < 20:
		if b, ok := g.source(t, s, true); ok {
			return g.use(b, t, s, size)
		}
	case choice < 28:
		return g.bindUse(t, s, size)
	case choice < 34:
		return g.match(t, s, size)
	case choice < 37 && size > 5:
		definition, inner := g.functions(s, size*2/3, " in\n  ")
		return join(t, "(", definition, " in\n  ", g.bindUse(t, inner, size/3), ")").using("local functions")
	case choice < 40:
		if n := g.update(t, s, size); n != nil {
			return n
		}
	case choice < 45 && size > 4:
		return g.knowing(t, s, size)
	case choice < 50 && size > 4:
		return g.cascade(t, s, size)
	case choice < 52 && size > 6:
		return g.labelled(t, s, size)
	case choice >= 52 && choice < 61 && len(t.args)+len(t.members) > 0:
	default:
		template, instance := g.choose(g.rules, t)
		return instance.fill(template, t, s, size)
	}
	return g.introduce(t, s, size)
}

// leaf is mostly a variable, or else something made from one, so that the compiler cannot fold it.
func (g *generator) leaf(t *typ, s scope, size int) *node {
	choice := g.IntN(100)
	if b, ok := g.source(t, s, size > 0); ok && choice < 75 {
		return g.use(b, t, s, size)
	}
	if len(s) > 0 && size >= 0 && (choice < 50 && t.form != "int" || choice >= 93 || t.form == "bool" && choice < 85) {
		if n := g.derived(t, s); n != nil {
			return n
		}
	}
	return g.introduce(t, s, size)
}

// each makes an expression of each type.
func (g *generator) each(types []*typ, s scope, size int) []*node {
	nodes := make([]*node, len(types))
	for i, share := range g.split(size, len(types)) {
		nodes[i] = g.expression(types[i], s, share)
		if size > 1 && g.oneIn(8) {
			nodes[i] = join(types[i], "(trace ", g.below("100"), "; ", nodes[i], ")").using("effects in arguments")
		}
	}
	return nodes
}

// parts returns the types that one step of elimination can get from t.
func (t *typ) parts() []*typ {
	switch t.form {
	case "fun":
		return t.args[1:]
	case "record":
		return mapped(t.members, func(m member) *typ { return m.args[0] })
	case "tuple", "ref", "lazy_t", "array":
		return t.args
	default:
		return nil
	}
}

func (t *typ) leadsTo(goal *typ) bool {
	return t == goal || slices.ContainsFunc(t.parts(), func(part *typ) bool { return part.leadsTo(goal) })
}

// source picks a binding of type t or, if far, one that leads to t. Newer ones are likelier.
func (g *generator) source(t *typ, s scope, far bool) (found binding, ok bool) {
	for _, b := range slices.Backward(s) {
		if b.typ == t || far && b.typ.leadsTo(t) {
			if found, ok = b, true; g.IntN(5) < 2 {
				break
			}
		}
	}
	return found, ok
}

// use gets a value of type goal out of b.
func (g *generator) use(b binding, goal *typ, s scope, size int) *node {
	t, head := b.typ, join(nil, b.text)
	var params []*typ
	for ; t != goal && t.form == "fun"; t = t.args[1] {
		params = append(params, t.args[0])
	}
	if len(params) == 0 && !strings.Contains(b.text, " ") {
		return g.project(join(t, b.text), goal, s, size)
	}
	call := enclose(t, "(", " ", ")", append([]*node{head}, g.each(params, s, size)...)).using("calls")
	if t.form == "fun" {
		call.using("partial application")
	}
	if len(params) > 6 {
		call.using("many arguments")
	}
	return g.project(call, goal, s, size/2)
}

// project takes n apart until it has the type goal.
func (g *generator) project(n *node, goal *typ, s scope, size int) *node {
	t := n.typ
	if t == goal {
		return n
	}
	parts := t.parts()
	i := g.IntN(len(parts))
	for !parts[i].leadsTo(goal) {
		i = g.IntN(len(parts))
	}
	switch x := g.fresh("x"); t.form {
	case "fun":
		// OCaml's two compilers differ on when they evaluate the function of an application.
		return join(goal, "(let "+binder+x+" = ", n, " in ", g.use(binding{x, t}, goal, s, size), ")")
	case "record":
		n = join(parts[i], "(", n, "."+t.members[i].name+")")
	case "tuple":
		names := slices.Repeat([]string{"_"}, len(parts))
		names[i] = binder + x
		n = join(parts[i], "(let ("+strings.Join(names, ", ")+") = ", n, " in "+x+")")
	case "ref":
		n = join(parts[i], "(!(", n, "))").using("refs")
	case "array":
		n = join(parts[i], "(element ", n, " "+g.below("4")+" "+parts[i].simplest()+")").using("arrays")
	default:
		n = join(parts[i], "(Lazy.force ", n, ")").using("lazy")
	}
	return g.project(n, goal, s, size)
}

// someUse calls, or takes apart, one of the newest bindings; functions first.
func (g *generator) someUse(s scope, size int) *node {
	if len(s) == 0 {
		return g.introduce(g.anyType(2), s, size)
	}
	b := s[len(s)-1]
	for tries := 0; tries < 4 && (b.typ.form != "fun" || g.oneIn(3)); tries++ {
		b = s[len(s)-1-g.IntN(min(len(s), 8))]
	}
	goal := b.typ
	for goal.form == "fun" && (goal == b.typ || !g.oneIn(10)) {
		goal = goal.args[1]
	}
	return g.use(b, goal, s, size)
}

// bindUse names the result of someUse, and often prints it, so that it matters.
func (g *generator) bindUse(t *typ, s scope, size int) *node {
	bound, x := g.someUse(s, size/2), g.fresh("x")
	n := join(t, "(let "+binder+x+" = ", bound, " in ")
	if g.oneIn(2) {
		n.add(join(nil, bound.typ.show()+" "+x+"; ").droppable())
	}
	return n.add(g.expression(t, s.with(x, bound.typ), size/2), ")")
}

// update changes a mutable place in scope and goes on; or returns nil if there is none.
func (g *generator) update(t *typ, s scope, size int) *node {
	type place struct {
		text, construct string
		typ             *typ
	}
	var places []place
	for _, b := range s {
		name := "(" + b.text + ")"
		switch b.typ.form {
		case "ref":
			places = append(places, place{name + " := ", "refs", b.typ.args[0]})
		case "array":
			places = append(places, place{"if Array.length " + name + " > 1 then " + name + ".(1) <- ", "arrays", b.typ.args[0]})
		}
		for _, m := range b.typ.members {
			if m.mutable {
				places = append(places, place{name + "." + m.name + " <- ", "mutable fields", m.args[0]})
			}
		}
	}
	if len(places) == 0 {
		return nil
	}
	p := pick(g, places)
	return join(t, "(("+p.text, g.expression(p.typ, s, size/2), "); ", g.expression(t, s, size/2), ")").using(p.construct)
}

// introduce makes a literal, a function or a constructed value.
func (g *generator) introduce(t *typ, s scope, size int) *node {
	repeated := func() []*node {
		return g.each(slices.Repeat(t.args, max(min(g.IntN(5), size+2), 0)), s, size)
	}
	switch t.form {
	case "fun":
		return g.lambda(t, s, size)
	case "tuple":
		return enclose(t, "(", ", ", ")", g.each(t.args, s, size)).using("tuples")
	case "list":
		return enclose(t, "[", "; ", "]", repeated()).using("lists")
	case "array":
		return enclose(t, "[| ", "; ", " |]", repeated()).using("arrays")
	case "option":
		if g.oneIn(4) {
			return join(t, "None")
		}
		return join(t, "(Some ", g.expression(t.args[0], s, size-1), ")")
	case "ref", "lazy_t":
		return join(t, "("+strings.TrimSuffix(t.form, "_t")+" ", g.expression(t.args[0], s, size-1), ")")
	case "variant":
		if size < -1 {
			return g.construct(t, t.members[0], s, size)
		}
		return g.construct(t, pick(g, t.members), s, size)
	case "record":
		return g.record(t, s, size)
	case "ghost":
		return g.ghost(t, s, size)
	case "bytes":
		return join(t, "(payload ())").using("payloads")
	default:
		return join(t, g.literal(t.form))
	}
}

func (g *generator) construct(t *typ, m member, s scope, size int) *node {
	if len(m.args) == 0 {
		return join(t, m.name)
	}
	args := mapped(m.args, func(arg *typ) *node { return g.expression(arg, s, min(size-1, size/len(m.args))) })
	return enclose(t, "("+m.name+" (", ", ", "))", args)
}

func (g *generator) record(t *typ, s scope, size int) *node {
	values, order := g.each(t.parts(), s, size), g.Perm(len(t.members))
	fields := mapped(order, func(i int) *node { return join(nil, t.members[i].name+" = ", values[i]) })
	if b, ok := g.source(t, s, false); ok && len(fields) > 1 && g.oneIn(2) {
		return enclose(t, "{("+b.text+") with ", "; ", "}", fields[1+g.IntN(len(fields)-1):])
	}
	return enclose(t, "{", "; ", "}", fields)
}

// lambda takes some of t's parameters at once; any others come after its body's work.
func (g *generator) lambda(t *typ, s scope, size int) *node {
	n, result := join(t, "(fun").using("closures"), t
	for ; result.form == "fun" && (result == t || !g.oneIn(5)); result = result.args[1] {
		n.add(" ", g.parameter(result.args[0], &s))
	}
	return n.add(" -> ", g.expression(result, s, size-1), ")")
}

func (g *generator) below(limit string) string {
	n, _ := strconv.Atoi(limit) // The templates write limits in digits.
	return strconv.Itoa(g.IntN(n))
}

// literal favours the values at which instructions and representations change.
func (g *generator) literal(form string) string {
	switch rare := g.oneIn(4); {
	case form == "int" && rare:
		return g.oneOf("(-1)", "(-7)", "255", "256", "16383", "16384", "(-16385)", "32767", "32768", "65535", "65536",
			"1000003", "536870912", "1073741823", "(-1073741824)")
	case form == "int":
		return g.oneOf(g.small(), g.below("10"))
	case form == "float" && rare:
		return g.oneOf("nan", "infinity", "neg_infinity", "(-0.)", "1e300", "5e-324", "0.1")
	case form == "float":
		return g.oneOf("0.", "1.", "2.5", "(-3.25)", "1e3", "7.")
	case form == "int32":
		return g.oneOf("0l", "1l", "(-1l)", "7l", "40000l", "0x7fffffffl", "0x80000000l", "0x12345678l")
	case form == "int64":
		return g.oneOf("0L", "1L", "(-1L)", "9L", "0xffffffffL", "0x80000000L", "0x100000000L", "0x7fffffffffffffffL",
			"0x8000000000000000L", "0x123456789abcdefL")
	case form == "string":
		return g.oneOf(`""`, `"a"`, `"ab"`, `"abc"`, `"abcd"`, `"abcde"`, `"b\000\255"`, `"a longer one"`)
	case form == "char":
		return g.oneOf("'a'", "'b'", "'c'", "'z'", `'\000'`, `'\255'`)
	case form == "bool":
		return g.oneOf("true", "false")
	default:
		return "()"
	}
}
