package generate

import "fmt"

// declareNatural declares a type O | S of t, and a function that gives one of its first values.
func (g *generator) declareNatural() *node {
	t := &typ{form: "variant", text: g.fresh("t"), printer: g.fresh("show"), fromInt: g.fresh("nat")}
	zero, successor := g.fresh("O"), g.fresh("S")
	t.members = []member{{name: zero}, {name: successor, args: []*typ{t}}}
	g.natural, g.declared = t, append(g.declared, t)
	fromInt := fmt.Sprintf("\nlet rec %s%s n = if n land 3 = 0 then %s else %s (%[2]s (n - 1))", binder, t.fromInt, zero, successor)
	return join(nil, t.declaration(), join(nil, fromInt).droppable()).using("naturals")
}

// naturalRules use the program's type O | S of t, here u, in each way that could tell how it is held.
var naturalRules = []template{
	rule(30, "naturals", "u", "(@S «u»)"),
	rule(20, "naturals", "u", "(let rec $f $x $y = match $x with @O -> $y | @S $z -> @S ($f $z $y) in $f «u» «u»)"),
	rule(10, "naturals", "u", "(let rec $f $x $y = match $x, $y with @S $u, @S $v -> $f $u $v | _ -> $x in $f «u» «u»)"),
	rule(10, "naturals, continuations", "u", "(let rec $f $n $k = if $n <= 0 then $k () else @S (@S ($f ($n - 1) $k)) in $f («int» land 3) «unit u fun»)"),
	rule(6, "naturals", "u", "(let rec $f = function @O -> «u» | @S $x -> $g $x and $g = function @O -> «u» | @S $y -> @S ($f $y) in $f «u»)"),
	rule(6, "naturals", "u", "(min «u» «u»)"),
	rule(2, "naturals", "a", "(match «u» with @O -> «a» | @S @O -> «a» | @S (@S $x as $y) -> «a | x=u | y=u»)"),
	rule(1, "naturals", "a", "(match «u» with @O | @S _ -> «a»)"),
	rule(10, "naturals", "bool", "(«u» == @O)"),
	rule(6, "naturals", "bool", "(let $x = «u» in let $y = @S $x in match $y with @S $z -> $z == $x | @O -> false)"),
	rule(6, "naturals", "int", "(compare («u», «u list») («u», «u list»))"),
	rule(2, "naturals, hashing", "int", "(Hashtbl.hash («u», 1))"),
	rule(1, "naturals, recursive values", "int", "(let rec $x = @S $x in match (if «bool» then $x else «u») with @S (@S (@S _)) -> 3 | _ -> 0)"),
	rule(3, "naturals, casts", "int", "(match (@cast («u» : @u) : hidden option option) with None -> 0 | Some None -> 1 | Some (Some _) -> 2)"),
	rule(3, "naturals, casts", "u", "(@cast (if «bool» then Some («u» : @u) else None) : @u)"),
	rule(2, "naturals, Obj", "bool", "(Obj.is_block (Obj.repr «u»))"),
}
