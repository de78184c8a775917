package generate

import "slices"

// This file writes code in which a lost tail call, or a value that is kept too
// long, can be measured. A payload is a string of PayloadBytes: the tester sees
// how deep the stack is when each is made, and how long it stays alive.

// PayloadBytes is the length of a payload, which no other string has.
const PayloadBytes = 1000

// rounds is the length of a long loop, as in the prelude's "wait".
const rounds = "120"

// marathon makes a recursion of many rounds, which ends by making a payload.
// Each round makes one recursive call, mostly in tail position. Only numbers
// change from round to round, since other data could double in each.
func (g *generator) marathon(t *typ, s scope) *node {
	params := several(g.IntN(3), func() *typ { return g.anyType(1) })
	names := several(1+g.IntN(4)/3, func() string { return g.fresh("f") })
	n := join(t, "(let rec ")
	for i, f := range names {
		if i > 0 {
			n.add("\n  and ")
		}
		// Functions from outside are left out, since they may be costly.
		counter, outer := g.fresh("n"), slices.DeleteFunc(slices.Clone(s), func(b binding) bool { return !b.typ.plain() })
		r := g.start(n.add(binder+f+" "+binder+counter), signature{params, t}, outer.with(counter, g.apply("int")))
		again := func(s scope) *node {
			call := join(t, "("+pick(g, names)+" ("+counter+" - 1)")
			for i, param := range params {
				if call.add(" "); ofForm("int", "bool", "float", "int32", "int64", "ghost")(param) {
					call.add(g.expression(param, s, 1))
				} else {
					call.add(r.names[i])
				}
			}
			return call.add(")")
		}
		n.add(" =\n  if "+counter+" <= 0 then (ignore (payload ()); ", g.expression(t, r.scope, 2), ") else ")
		n.add(g.inTail(t, r.scope, counter, 1+g.IntN(2), again))
	}
	return n.add(" in\n  ", enclose(nil, names[0]+" "+rounds+" ", " ", ")", g.each(params, s, 3))).using("long loops")
}

// inTail puts what again writes under so many contexts that keep it in tail position.
func (g *generator) inTail(t *typ, s scope, counter string, contexts int, again func(scope) *node) *node {
	if contexts == 0 {
		return again(s)
	}
	inner := func(s scope) *node { return g.inTail(t, s, counter, contexts-1, again) }
	if g.oneIn(2) {
		return g.relay(t, s, counter, inner)
	}
	template, instance := g.choose(tailRules, t)
	instance.again = inner
	return instance.fill(template, t, s, 1)
}

// relay passes the next round, as a continuation, to a recursive function that calls it in its base case.
// But for the last rounds, that case is taken at once.
func (g *generator) relay(t *typ, s scope, counter string, again func(scope) *node) *node {
	f, k, depth, cell := g.fresh("f"), g.fresh("k"), g.fresh("n"), g.fresh("r")
	r := &recursion{signature: signature{result: t}, calls: []string{f + " " + k + " (" + depth + " - 1)"}, scope: s, linear: true}
	n := join(t, "(let rec "+binder+f+" "+binder+k+" "+binder+depth+" = if "+depth+" <= 0 then "+k+" () else ", g.step(r, 3), " in\n  ")
	next := join(nil, "(fun () -> ", again(s), ")")
	if !g.oneIn(3) {
		// The compiler cannot tell which function comes out of the cell, and still sees where its result goes.
		n.add("let "+binder+cell+" = [| (fun () -> "+t.simplest()+") |] in "+cell+".(0) <- ", next, "; ")
		next = join(nil, cell+".(0)")
	}
	return n.add(f+" ", next, " (if "+counter+" < 3 then "+counter+" else 0))").using("continuations")
}

// tailRules each run «again» once, in tail position.
var tailRules = []template{
	rule(3, "long loops", "a", "(if «bool» then «again» else «again»)"),
	rule(2, "long loops", "a", "(let $x = «b» in «again | x=b»)"),
	rule(2, "long loops", "a", "(match «b option» with Some $x -> «again | x=b» | None -> «again»)"),
	rule(2, "long loops", "a", "(match (if «bool» then Some «b» else None) with Some $x -> «again | x=b» | None -> «again»)"),
	rule(2, "long loops", "a", "(try if «bool» then raise Stop else raise (Code «int») with Stop -> «again» | Code $n -> «again | n=int»)"),
	rule(2, "long loops", "a", "(match 7 / «int» with $n -> «again | n=int» | exception Division_by_zero -> «again»)"),
	rule(2, "long loops", "a", "(let $k $x = «again | x=b» in if «bool» then $k «b» else $k «b»)"),
	rule(2, "long loops", "a", "(let $r = ref «p» in for $i = 0 to #2 do $r := «p | i=int» done; let $x = ! $r in «again | x=p»)"),
	rule(2, "long loops", "a", "(let rec $f $n $x = if $n = 0 then «again | x=b» else $f ($n - 1) «b» in $f #3 «b»)"),
	rule(2, "long loops", "a", "(let $f ?($o = «b») () = «again | o=b» in if «bool» then $f () else $f ~$o:«b» ())"),
	rule(1, "long loops", "a", "(Sys.opaque_identity (fun $x -> «again | x=m») «m»)"),
	rule(1, "long loops", "a", "(identity (fun $x $y -> «again | x=b | y=c») «b» «c»)"),
	rule(1, "long loops", "a", "(uncurry (fun $x $y -> «again | x=b | y=c») «b c tuple»)"),
	rule(1, "long loops", "a", "(«b» |> fun $x -> «again | x=b»)"),
	rule(1, "long loops", "a", "(let $f $n = if $n > 1 then (fun () -> «again») else (trace 0; fun () -> «again») in $f «int» ())"),
	rule(1, "long loops", "a", "(spread (fun $a $b $c $d $e $f $g $h $i -> «again | c=int | e=float») «b» «int» «float» «c»)"),
	rule(1, "long loops, casts", "a", "(@cast («again» : @a) : @a)"),
	rule(12, "long loops", "bool", "(«bool» && false || «again»)"),
	rule(12, "long loops", "bool", "((«bool» || true) && «again»)"),
}

// spaceRules take something small from a value that holds a payload, let time
// pass, and then use it. The type "delay" is a unit that takes long.
var spaceRules = []template{
	rule(6, "payloads", "a", "(let ($x, _, $y) = Sys.opaque_identity («p», «bytes», «q») in «delay»; @show_p $x; @show_q $y; «a | x=p | y=q»)"),
	rule(4, "payloads", "a", "(let $t = Sys.opaque_identity («b», «bytes») in let $x = fst $t in «delay»; @show_b $x; «a | x=b»)"),
	rule(3, "payloads", "a", "(let $t = Sys.opaque_identity («int», «bytes») in let $n = fst $t + #9 in «delay»; if «bool» then trace $n; «a»)"),
	rule(3, "payloads", "a", "(let $x = «bytes» in let $n = Bytes.length $x in «delay»; trace $n; «a»)"),
	rule(3, "payloads", "a", "(match Sys.opaque_identity [(«p», empty); («p», «bytes»)] with ($x, _) :: _ -> «delay»; @show_p $x; «a» | [] -> «a»)"),
	rule(3, "payloads", "a", "(let $l = «bytes list» in let $c = ($l != []) in «delay»; show_bool $c; «a | c=bool»)"),
	rule(3, "payloads", "a", "(let $f ($x, $y) = @show_b $x; «delay»; @show_c $y; «a» in if «bool» then $f («b», «c») else $f («b», «c»))"),
	rule(3, "payloads", "a", "(let $x = «bytes» in let $f () = show_bytes $x; «delay»; «a» in let $y = $f () in ignore (Sys.opaque_identity $f); $y)"),
	rule(3, "payloads", "a", "(let $r = ref «bytes» in let $t = Sys.opaque_identity (! $r, «p») in $r := empty; let $y = snd $t in «delay»; @show_p $y; «a | r=bytes ref»)"),
	rule(3, "payloads", "a", "(let $t = Sys.opaque_identity («p», «bytes») in let $x = fst $t in let $f () = @show_p $x in «delay»; $f (); «a | f=unit unit fun»)"),
	rule(3, "payloads", "a", "(let $t = Sys.opaque_identity («p», «bytes») in let $x = fst $t in try «delay»; raise Stop with Stop -> @show_p $x; «a»)"),
	rule(3, "payloads", "a", "(let $t = Sys.opaque_identity («bytes», «p») in show_bytes (fst $t); «delay»; «a»)"),
	rule(6, "payloads", "a", "(«delay»; «a»)"),
}

// delays all allocate, since only then can a collector run.
var delays = []template{
	rule(3, "delays", "unit", "wait ()"),
	rule(3, "delays", "unit", "(for $i = 1 to "+rounds+" do litter := Some $i done)"),
	rule(1, "delays", "unit", "(let $l = ref [] in while (match ! $l with n :: _ -> n < "+rounds+" | [] -> true) do $l := (match ! $l with n :: _ -> [n + 1] | [] -> [0]) done)"),
	rule(1, "delays", "unit", "(let rec $f $n = if $n > 0 then (litter := Some $n; $f ($n - 1)) in $f "+rounds+")"),
	rule(1, "delays", "unit", "(churn "+rounds+")"),
}

// endless makes a program whose recursions have no end. It prints the same whether the stack or the heap is full first.
func (g *generator) endless() *node {
	root := join(nil, g.declareNatural(), "\n")
	for _, t := range []*typ{g.natural, g.apply("list", g.apply("int")), g.apply("int")} {
		f, n := g.fresh("f"), g.fresh("n")
		r := &recursion{signature: signature{result: t}, calls: []string{f + " (" + n + " lor 1)"}, linear: true}
		step := join(nil, "1 + ", g.recursiveCall(r, 0))
		if t.form != "int" {
			step = g.underConstructor(r, 0, g.IntN(2))
		}
		root.add("let rec "+binder+f+" "+binder+n+" = if "+n+" < 0 then "+t.simplest()+" else ", step, "\n")
		root.add("let () = try " + t.show() + " (" + f + " (Sys.opaque_identity 0)) with Stack_overflow | Out_of_memory -> trace 1\n")
	}
	return root.using("recursion without end")
}
