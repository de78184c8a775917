package generate

// ghost makes a value of a ghost type, which no program looks at. Where there
// are casts it is often a placeholder of another type, as Coq's erased proofs are.
func (g *generator) ghost(t *typ, s scope, size int) *node {
	if g.Cast == "" || g.oneIn(3) {
		return join(t, "(", g.expression(t.args[0], s, size-1), " : "+t.text+")").using("unused values")
	}
	placeholder := g.oneOf("0", "0", "()", `"x"`, "[1]", "1.5", "3L", "(fun x -> x)")
	if g.Cast == magic && g.oneIn(2) {
		placeholder = "erased"
	}
	return join(t, "("+g.Cast+" "+placeholder+" : "+t.text+")").using("unused values", "casts")
}

// placeholderRules give a variable a ghost at first, and look at it only once it has a real value.
var placeholderRules = []template{
	rule(2, "placeholders", "a",
		"(let rec $f $n $c ($x : @m) = if $n = 0 then (if $c then (@show_m $x; «a | x=m») else «a») else $f ($n - 1) true (@square_m «m | n=int») in $f («int» land 3) false «m ghost»)"),
	rule(1, "placeholders", "a",
		"(let rec $f $n $c ($x : @b) = if $n = 0 then (if $c then «a | x=b» else «a») else (let $y = $f ($n - 1) true «b | n=int» in trace $n; $y) in $f («int» land 3) false «b ghost»)"),
	rule(1, "placeholders", "a",
		"(let $f $c ($x : @m) = if $c then (@show_m (@square_m $x); «a | x=m») else «a» in if «bool» then $f true «m» else $f false «m ghost»)"),
	rule(1, "placeholders", "a",
		"(let $c = «bool» in let $x : @m = if $c then «m» else «m ghost» in «unit»; if $c then (@show_m (@square_m $x); «a | x=m») else «a»)"),
	rule(1, "placeholders, loops", "a",
		"(let $r = ref «m ghost» and $n = «int» land 3 in for $i = 1 to $n do $r := @square_m «m | i=int» done; if $n > 0 then (let $x = ! $r in @show_m $x; «a | x=m») else «a»)"),
	rule(1, "placeholders", "a",
		"(let $f $n = if $n land 1 = 0 then (true, «m») else (false, «m ghost») in match $f «int», $f «int» with (true, $x), _ | _, (true, $x) -> «a | x=m» | _ -> «a»)"),
}

// castRules use casts as extracted code does: each value is looked at only at its own type.
var castRules = []template{
	rule(2, "casts", "a", "(let $x : hidden = @cast «a» in «unit»; (@cast $x : @a))"),
	rule(2, "casts", "a",
		"(let $c = «bool» in let $x : hidden = if $c then @cast «b» else @cast «c» in if $c then (let $y : @b = @cast $x in «a | y=b») else (let $z : @c = @cast $x in «a | z=c»))"),
	rule(2, "casts", "a",
		"(let $f $c ($x : hidden) : hidden = if $c then @cast (let $y : @b = @cast $x in «c | y=b») else @cast (let $z : @c = @cast $x in «b | z=c») in "+
			"let $u : @c = @cast ($f true (@cast «b»)) in let $v : @b = @cast ($f false (@cast $u)) in «a | u=c | v=b»)"),
	rule(1, "casts", "a", "(let $f : hidden -> hidden = @cast «b c a fun fun» in let $x = «b» in let $g : @c -> @a = @cast ($f (@cast $x)) in $g «c»)"),
	rule(1, "casts", "a", "(let $t : hidden * hidden = @cast «b c tuple» in let $x : @b = @cast (fst $t) and $y : @c = @cast (snd $t) in «a | x=b | y=c»)"),
	rule(1, "casts", "a", "(match (@cast («b list» : @b list) : hidden list) with [] -> «a» | $y :: _ -> let $x : @b = @cast $y in «a | x=b»)"),
	rule(1, "casts", "p", "(let $r = ref «p» in (@cast $r : hidden ref) := @cast «p»; ! $r)"),
	rule(1, "casts", "p", "(let $r = ref «p» in if never then (@cast $r : cells).second <- «float»; $r := «p | r=p ref»; ! $r)"),
	rule(3, "casts, ill-typed dead code", "a", "(let $x = «b» in if never then (let $y : @c = @cast $x in @show_c $y; «a | y=c») else «a | x=b»)"),
	rule(4, "casts", "bool", "(@cast («int» land 1) : bool)"),
	rule(3, "casts", "int", "(@cast («char» : char) : int)"),
	rule(2, "Obj", "a", "(let $f _ $x _ = «a | x=b» in $f (Obj.magic erased 1 2) «b» erased)"),
	rule(1, "Obj", "a", "(let $x = Obj.repr («b», «a») in (Obj.obj (Obj.field (if «bool» then Obj.dup $x else $x) 1) : @a))"),
	rule(4, "Obj", "bool", "(Obj.is_int (Obj.repr «p»))"),
	rule(2, "Obj", "int", "(Obj.tag (Obj.repr «p option») + Obj.size (Obj.repr «b c tuple»))"),
}
