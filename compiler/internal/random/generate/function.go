package generate

import "slices"

// signature is the parameters and the result of a function to be defined.
type signature struct {
	params []*typ
	result *typ
}

func (g *generator) anySignature(least int) signature {
	n := least + g.IntN(3)
	if g.oneIn(10) {
		n = 7 + g.IntN(10)
	}
	depth := 2 - n/7
	return signature{several(n, func() *typ { return g.parameterType(depth) }), g.anyType(2)}
}

// parameterType is now and then a ghost, which functions can only hand on.
func (g *generator) parameterType(depth int) *typ {
	if g.oneIn(8) {
		return g.ghostType()
	}
	return g.anyType(depth)
}

// ghostType is often that of a number which the compiler may unbox.
func (g *generator) ghostType() *typ {
	if g.oneIn(2) {
		return g.apply("ghost", g.apply(g.oneOf("float", "float", "int32", "int64")))
	}
	return g.apply("ghost", g.baseType())
}

// functions defines one or more, and returns the scope in which they can be called. The separator goes between two definitions.
func (g *generator) functions(s scope, size int, separator string) (*node, scope) {
	switch g.IntN(7) {
	case 0, 1:
		return g.simple(s, size)
	case 2:
		return g.structural(s, size)
	case 3:
		return g.fuelled(g.anySignature(1), s, size)
	case 4:
		return g.handingOn(s, size, separator)
	default:
		sig := g.anySignature(0)
		return g.counted(sig, s, size, func(s scope, size int) *node { return g.expression(sig.result, s, size) })
	}
}

// handingOn defines a recursion that takes only ghosts, and another that ends by handing it its own.
// They are what extraction leaves of functions on proofs.
func (g *generator) handingOn(s scope, size int, separator string) (*node, scope) {
	ghost := g.ghostType()
	inner := signature{slices.Repeat([]*typ{ghost}, 1+g.IntN(5)/3), g.anyType(1)}
	first, s := g.fuelled(inner, s, size/3)
	callee := s[len(s)-1]
	outer := signature{append(several(g.IntN(2), g.baseType), ghost), inner.result}
	second, s := g.counted(outer, s, size/3, func(s scope, _ int) *node { return g.use(callee, inner.result, s, 0) })
	return join(nil, first, separator, second), s
}

func (g *generator) simple(s scope, size int) (*node, scope) {
	f, sig, inner := g.fresh("f"), g.anySignature(1), s
	n := join(nil, "let "+binder+f)
	for _, t := range sig.params {
		n.add(" ", g.parameter(t, &inner))
	}
	if sig.result.form == "fun" {
		n.using("over-application")
	}
	return n.add(" =\n  ", g.expression(sig.result, inner, size)).using(sig.constructs()...), s.with(f, g.function(sig.params, sig.result))
}

func (sig signature) constructs() []string {
	var constructs []string
	if sig.result.form == "tuple" {
		constructs = append(constructs, "tuple results")
	}
	if slices.ContainsFunc(sig.params, func(t *typ) bool { return t.form == "fun" }) {
		constructs = append(constructs, "higher-order functions")
	}
	return constructs
}

// recursion is a recursive function while its body is written.
type recursion struct {
	signature
	// names are the parameters', which a recursive call often passes on unchanged.
	names []string
	// calls are the ways to start a recursive call, such as "f (n - 1)".
	calls []string
	scope scope
	// A linear recursion makes one call at each step.
	linear bool
}

// start writes the parameters after the one that decreases.
func (g *generator) start(n *node, sig signature, s scope) *recursion {
	r := &recursion{signature: sig, scope: s}
	for _, t := range sig.params {
		x := g.fresh("x")
		r.names, r.scope = append(r.names, x), r.scope.with(x, t)
		if n.add(" "); g.oneIn(3) {
			n.add(binder + x)
		} else {
			n.add("(" + binder + x + " : " + t.text + ")")
		}
	}
	n.using("recursion").using(sig.constructs()...)
	return r
}

func (g *generator) recursiveCall(r *recursion, size int) *node {
	args := g.each(r.params, r.scope, size)
	for i := range args {
		if g.oneIn(3) || r.params[i].form == "fun" && !g.oneIn(4) {
			args[i] = join(r.params[i], r.names[i])
		}
	}
	return enclose(r.result, "("+pick(g, r.calls)+" ", " ", ")", args)
}

// step makes the part of a body that recurses, in the shapes that optimisers look for.
func (g *generator) step(r *recursion, size int) *node {
	t := r.result
	switch choice := g.IntN(8); {
	case len(r.calls) == 0:
		return g.expression(t, r.scope, size)
	case choice < 4 && len(t.recursiveConstructors()) > 0:
		return g.underConstructor(r, size, g.IntN(5)/3).using("recursion under a constructor")
	case choice < 2:
		return g.recursiveCall(r, size).using("tail recursion")
	case choice < 4 && size > 3:
		return join(t, "(if ", g.expression(g.apply("bool"), r.scope, size/3), " then ", g.step(r, size/3), " else ", g.step(r, size/3), ")")
	case choice < 7 || r.linear:
		s := r.scope
		return join(t, "(let ", g.parameter(t, &s), " = ", g.recursiveCall(r, size/2), " in ", g.expression(t, s, size/2), ")")
	default:
		return g.expression(t, r.scope.with(pick(g, r.calls), g.function(r.params, t)), min(size, 8))
	}
}

// cases returns the constructors of a list, an option or a variant.
func (t *typ) cases() []member {
	switch t.form {
	case "list":
		return []member{{name: "[]"}, {name: "(::)", args: []*typ{t.args[0], t}}}
	case "option":
		return []member{{name: "None"}, {name: "Some", args: t.args}}
	case "variant":
		return t.members
	default:
		return nil
	}
}

func (t *typ) recursiveConstructors() []member {
	return slices.DeleteFunc(slices.Clone(t.cases()), func(m member) bool { return !slices.Contains(m.args, t) })
}

// underConstructor recurses in an argument of a constructor: at once, or under so many more constructors or branches.
func (g *generator) underConstructor(r *recursion, size, deeper int) *node {
	m := pick(g, r.result.recursiveConstructors())
	args, calls := g.each(m.args, r.scope, size/2), 0
	for _, i := range g.Perm(len(args)) {
		if m.args[i] != r.result || calls > 0 && (r.linear || g.oneIn(2)) {
			continue
		}
		switch calls++; {
		case deeper == 0:
			args[i] = g.recursiveCall(r, size/2)
		case r.linear || g.oneIn(2):
			args[i] = g.underConstructor(r, size/2, deeper-1)
		default:
			args[i] = join(r.result, "(if "+g.test(r.scope, 1)+" then ", g.recursiveCall(r, size/2), " else ", args[i], ")")
		}
	}
	return enclose(r.result, "("+m.name+" (", ", ", "))", args)
}

// fuelled defines functions that call one another while a shared supply lasts, so that they may need no parameter.
func (g *generator) fuelled(sig signature, s scope, size int) (*node, scope) {
	fuel := g.fresh("fuel")
	names := several(1+g.IntN(2), func() string { return g.fresh("f") })
	n := join(nil, "let "+binder+fuel+" = ref "+g.oneOf("5", "9")+" in let rec ").using("recursion on a global counter")
	for i, f := range names {
		if i > 0 {
			n.add("\nand ").using("mutual recursion")
		}
		r := g.start(n.add(binder+f), sig, s)
		r.calls = names
		share := size / len(names)
		n.add(" =\n  if !"+fuel+" <= 0 then ", g.expression(sig.result, r.scope, share/4), " else (decr "+fuel+"; ", g.step(r, share*3/4), ")")
	}
	entry, t := g.fresh("f"), g.function(sig.params, sig.result)
	return join(nil, "let "+binder+entry+" : "+t.text+" = ", n, " in "+names[0]), s.with(entry, t)
}

// counted defines functions that call one another while a counter falls.
func (g *generator) counted(sig signature, s scope, size int, base func(scope, int) *node) (*node, scope) {
	outer := s
	names := several(1+g.IntN(6)/4+g.IntN(8)/7, func() string { return g.fresh("f") })
	n := join(nil)
	for i, f := range names {
		keyword, counter := "let rec ", g.fresh("n")
		if i > 0 {
			keyword = "\nand "
			n.using("mutual recursion")
		}
		r := g.start(n.add(keyword+binder+f+" "+binder+counter), sig, s.with(counter, g.apply("int")))
		r.calls = mapped(names, func(callee string) string { return callee + " (" + counter + " - 1)" })
		share := size / len(names)
		n.add(" =\n  if "+counter+" <= 0 then ", base(r.scope, share/4), " else ", g.step(r, share*3/4))
		outer = outer.with(f+" "+g.oneOf("1", "2", "3", "(Sys.opaque_identity 3)"), g.function(sig.params, sig.result))
	}
	return n, outer
}

// structural defines a function by recursion on a list or a variant.
func (g *generator) structural(s scope, size int) (*node, scope) {
	subject := g.apply("list", g.anyType(1))
	if t := g.anyType(0); t.form == "variant" {
		subject = t
	}
	sig := g.anySignature(0)
	if g.oneIn(3) {
		sig.result = subject
	}
	f, x := g.fresh("f"), g.fresh("x")
	n := join(nil, "let rec "+binder+f+" "+binder+x)
	head := g.start(n, sig, s)
	n.add(" = match " + x + " with")
	for _, m := range subject.cases() {
		r := *head
		n.add("\n  | ", g.constructorPattern(m, &r.scope))
		for _, field := range r.scope[len(head.scope):] {
			if field.typ == subject {
				r.calls = append(r.calls, f+" "+field.text)
			}
		}
		n.add(" -> ", g.step(&r, size/len(subject.cases())))
	}
	return n, s.with(f, g.apply("fun", subject, g.function(sig.params, sig.result)))
}
