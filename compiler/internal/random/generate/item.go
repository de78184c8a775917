package generate

import (
	"slices"
	"strings"
)

// items makes a program: types, then definitions, each soon put to use.
func (g *generator) items() *node {
	root := join(nil)
	add := func(item *node) { root.add(item.add("\n").droppable()) }
	if slices.Contains(g.bases, "nat") {
		add(g.declareNatural())
	}
	for range g.IntN(5) / 2 {
		add(g.declare())
	}
	var s scope
	for range 1 + g.IntN(2) {
		var definition *node
		definition, s = g.definition(s, 8+g.IntN(24))
		add(definition)
		for range 1 + g.IntN(3)/2 {
			add(g.statement(s, func(s scope) *node { return g.someUse(s, 5) }))
		}
	}
	add(g.statement(s, func(s scope) *node { return g.expression(g.anyType(2), s, 14) }))
	// Wrong facts show only when several small choices agree, so these get a share of their own.
	branching := pick(g, []func(*typ, scope, int) *node{g.knowing, g.cascade})
	add(g.statement(nil, func(s scope) *node { return branching(g.apply("unit"), s, 0) }))
	if g.Measured {
		add(g.statement(s, func(s scope) *node { return g.marathon(g.anyType(1), s) }))
		add(join(nil, "let () = wait ()"))
	}
	if g.Advanced {
		g.advanced(add, s)
	}
	return root
}

// statement shows the value of an expression. Mostly it does so for several
// values of a variable, so that the compiler knows less and more branches run.
func (g *generator) statement(s scope, expression func(scope) *node) *node {
	i, start, end := g.fresh("i"), "try ", " with e -> report e"
	switch g.IntN(6) {
	case 0:
		i = ""
	case 1, 2:
		start, end = "for "+binder+i+" = 0 to 3 do "+start, end+" done"
	default:
		start, end = "inputs (fun "+binder+i+" -> ", ")"
	}
	if i != "" {
		s = slices.Concat(scope{{i, g.apply("int")}}, s)
	}
	e := expression(s)
	return join(nil, "let () = "+start+e.typ.show()+" ", e, end)
}

// definition makes an item that raises nothing, and the scope after it.
func (g *generator) definition(s scope, size int) (*node, scope) {
	switch choice := g.IntN(10); {
	case choice < 5:
		return g.functions(s, size, "\n")
	case choice < 6:
		x, t := g.fresh("v"), g.anyType(2)
		return g.value(x, t, s, size/2).using("global values"), s.with(x, t)
	case choice < 8:
		return g.withLocals(s, size)
	default:
		template, instance := g.choose(definitions, nil)
		n := instance.fill(template, nil, s, size)
		return n, instance.extend(s, strings.Split(template.result, "|"))
	}
}

// value binds x to something that raises nothing.
func (g *generator) value(x string, t *typ, s scope, size int) *node {
	n := join(nil, "let "+binder+x+" : "+t.text+" = ")
	if g.oneIn(2) {
		// With nothing in scope and no size, this is made of literals alone.
		return n.add(g.introduce(t, nil, 0))
	}
	return n.add("try ", g.expression(t, s, size), " with _ -> "+t.simplest())
}

// withLocals defines one or two functions after some local values, which they need not all keep.
//
//	let v = let x = … in let y = … in fun z -> … y …
func (g *generator) withLocals(s scope, size int) (*node, scope) {
	function := func() *typ { return g.apply("fun", g.anyType(1), g.anyType(1)) }
	v, t, inner := g.fresh("v"), function(), s
	if g.oneIn(3) {
		t = g.apply("tuple", t, function())
	}
	n := join(nil, "let "+binder+v+" : "+t.text+" =\n  ").using("globals with local values")
	for range 1 + g.IntN(3) {
		x, local := g.fresh("x"), g.anyType(1)
		if g.Measured && g.oneIn(2) {
			local = g.apply("bytes")
		}
		if n.add(g.value(x, local, inner, size/6), " in\n  "); local.plain() && !g.oneIn(3) {
			n.add(join(nil, local.show()+" "+x+"; ").droppable())
		}
		inner = inner.with(x, local)
	}
	lambda := func(t *typ) *node { return g.lambda(t, inner, size/3) }
	if t.form == "fun" {
		return n.add(lambda(t)), s.with(v, t)
	}
	return n.add(enclose(nil, "(", ", ", ")", mapped(t.args, lambda))), s.with(v, t)
}

// definitions are the templates of items. Their holes lie under functions.
var definitions = []template{
	rule(2, "functors", "$A.run=b c fun | $B.run=b c fun", `module type $S = sig type t val make : @b -> t val read : t -> @c end
module $F (X : $S) = struct
  let calls = ref 0
  let run $x = incr calls; trace !calls; let $y = X.read (X.make $x) in «c | x=b | y=c»
end
module $A = $F (struct type t = @a let make $u = «a | u=b» let read $v = «c | v=a» end)
module $B = $F (struct let read f = f () type t = unit -> @c let make $w () = «c | w=b» end)`),
	rule(2, "functors", "$M.go=a a fun", `module $F (X : sig val f : @a -> @a end) (Y : sig val n : int end) = struct
  let () = trace Y.n
  exception Done of @a
  let rec loop n $x = if n = 0 then raise (Done $x) else loop (n - 1) (X.f «a | x=a»)
  let go x = try loop Y.n x with Done y -> y
end
module $G = $F (struct let f $y = «a | y=a» end)
module $M = struct include $G (struct let n = #4 end) end`),
	rule(1, "functors", "$M.Inner.f=a b fun | $M.cell=int ref", `module $M : sig val cell : int ref module Inner : sig val f : @a -> @b end end = struct
  let hidden $x = «b | x=a»
  module Inner = struct let other = 1 let f x = trace other; hidden x end
  let cell = ref #9
end`),
	rule(2, "labels", "g=a b c fun fun | h=b c fun", `let $f ~(first : @a) ?(extra = #9) ~(second : @b) () : @c =
  let $x = first and $y = second and $z = extra in «c | x=a | y=b | z=int»
let $g $u $v = $f ~second:«b | v=b» ~first:«a | u=a» ()
let $h $w = let $k = $f ~second:$w in $k ~extra:«int» ~first:«a» ()`),
	rule(2, "refs", "next=a p fun", `let $cell : @p option ref = ref None
let $next ($x : @a) = let $y = (match ! $cell with Some $z -> «p | z=p | x=a» | None -> «p | x=a») in $cell := Some $y; $y`),
	rule(1, "over-application, closures", "f=a b c fun fun", `let $f : @a -> @b -> @c = let $calls = ref 0 in
  fun $x -> incr $calls; trace ! $calls; fun $y -> «c | x=a | y=b | calls=int ref»`),
	rule(1, "polymorphism", "g=p p fun | h=q q fun", `let $f k $x = let $y = Array.make 2 $x in «unit»; $y.(1) <- k $y.(0); $y.(1)
let $g ($u : @p) = $f (fun $v -> «p | v=p») $u
let $h ($w : @q) = $f (fun $z -> «q | z=q») $w`),
}
