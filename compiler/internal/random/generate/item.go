package generate

import "strings"

// items makes a program: types, then definitions, each soon put to use.
func (g *generator) items() *node {
	root := join(nil)
	add := func(item *node) { root.add(item.add("\n").droppable()) }
	for range g.IntN(4) {
		add(g.declare())
	}
	var s scope
	for range 2 + g.IntN(3) {
		var definition *node
		definition, s = g.definition(s, 8+g.IntN(30))
		add(definition)
		for range 1 + g.IntN(3)/2 {
			add(statement(g.someUse(s, 8)))
		}
	}
	add(statement(g.expression(g.anyType(2), s, 25)))
	return root
}

func statement(e *node) *node {
	return join(nil, "let () = try "+e.typ.show()+" ", e, " with e -> report e")
}

// definition makes an item that raises nothing, and the scope after it.
func (g *generator) definition(s scope, size int) (*node, scope) {
	switch choice := g.IntN(10); {
	case choice < 5:
		return g.functions(s, size)
	case choice < 7:
		x, t := g.fresh("v"), g.anyType(2)
		n := join(nil, "let "+binder+x+" : "+t.text+" = ").using("global values")
		if g.oneIn(2) {
			// With nothing in scope and no size, this is made of literals alone.
			return n.add(g.introduce(t, nil, 0)), s.with(x, t)
		}
		return n.add("try ", g.expression(t, s, size/2), " with _ -> "+t.simplest()), s.with(x, t)
	default:
		template, instance := g.choose(definitions, nil)
		n := instance.fill(template, nil, s, size)
		return n, instance.extend(s, strings.Split(template.result, "|"))
	}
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
	rule(1, "polymorphism", "g=a a fun | h=b b fun", `let $f k $x = let $y = Array.make 2 $x in «unit»; $y.(1) <- k $y.(0); $y.(1)
let $g ($u : @a) = $f (fun $v -> «a | v=a») $u
let $h ($w : @b) = $f (fun $z -> «b | z=b») $w`),
}
