package generate

import (
	"slices"
	"strings"
)

// expressions are the templates of expressions. Each is closed by brackets.
var expressions = slices.Concat(controlRules, functionRules, mutationRules, dataRules, numberRules,
	placeholderRules, castRules, naturalRules, spaceRules)

var controlRules = []template{
	rule(14, "let", "a", "(let $x = «b» in\n  «a | x=b»)"),
	rule(2, "let", "a", "(let $x = «b» and $y = «c» in «a | x=b | y=c»)"),
	rule(4, "tuples", "a", "(let ($x, $y) = «b c tuple» in «a | x=b | y=c»)"),
	rule(10, "conditionals", "a", "(if «bool» then «a» else «a»)"),
	rule(4, "sequences", "a", "(«unit»; «a»)"),
	rule(3, "sequences", "a", "(trace «int»; «a»)"),
	rule(3, "opaque values", "a", "(Sys.opaque_identity «a»)"),
	rule(2, "matches", "a", "(match (if «bool» then Some «b» else None) with Some $x -> «a | x=b» | None -> «a»)"),
	rule(1, "matches", "a", "(match «int» land 7 with 0 -> «a» | 1 | 5 -> «a» | 2 -> «a» | 3 -> «a» | 4 -> «a» | $n -> «a | n=int»)"),
	rule(1, "matches", "a",
		"(match (if «bool» then Some (Ok «b») else if «bool» then None else Some (Error «c»)) with Some (Error $y) -> «a | y=c» | Some (Ok $x) -> «a | x=b» | None -> «a»)"),
	rule(1, "inline records", "p",
		"(let module $M = struct type t = A | B of { mutable u : @p; v : @b } end in let $r = if «bool» then $M.A else $M.B { v = «b»; u = «p» } in "+
			"match $r with $M.A -> «p» | $M.B ({ v = $x; _ } as r) -> r.u <- «p | x=b»; r.u)"),
	rule(3, "exceptions", "a", "(try «a» with Stop -> «a» | Code $n -> «a | n=int»)"),
	rule(2, "exceptions", "a", "(try «a» with $e -> report $e; «a»)"),
	rule(2, "exceptions", "a", "(try (if «bool» then raise (Pair («string», «float»))); «a» with Pair ($s, $x) when «bool» -> «a | s=string | x=float»)"),
	rule(1, "exceptions", "a", "(if «bool» then «a» else raise Stop)"),
	rule(1, "exceptions", "a", "(if «bool» then raise (Code «int») else «a»)"),
	rule(1, "exceptions", "a", "(assert («bool» || «bool»); «a»)"),
	rule(2, "exceptions", "a", "(let exception $E of @p in let $k $x = raise ($E $x) in try «a | k=p a fun» with $E $y -> «a | y=p»)"),
	rule(1, "exceptions", "a", "(match «b» with $x -> «a | x=b» | exception (Stop | Code _ | Division_by_zero) -> «a»)"),
	rule(2, "exceptions", "a", "(try (match «b» with $x -> if «bool | x=b» then «a» else raise Stop | exception Stop -> trace 1; «a») with Stop -> «a»)"),
	rule(1, "exceptions", "a", "(finally (fun () -> «a») (fun () -> «unit»))"),
	rule(2, "heavy allocation", "a", "(let $x = «b» in churn #300; «a | x=b»)"),
	rule(2, "heavy allocation", "a", "(let $x = «a» in Gc.minor (); $x)"),
	rule(1, "heavy allocation", "a", "(let $x = «b» in let $l = build #200 (fun _ -> $x) in let $y = «a | x=b» in trace (List.length $l); $y)"),
	rule(2, "local raises", "a", "(try (if «bool» then raise Not_found); (if «bool» then raise (Code «int»)); «a» with Not_found -> «a» | Code $n -> «a | n=int»)"),
	rule(1, "local raises", "a", "(try (try trace (9 / «int»); if «bool» then raise Exit; «a» with Exit -> if «bool» then raise Stop else «a») with Stop | Division_by_zero -> «a»)"),
	rule(1, "local raises", "a", "(let $a = «p array» in try let $x = $a.(«int») in if «bool» then failwith \"f\" else «a | x=p» with Failure _ -> «a» | Invalid_argument _ -> «a»)"),
	rule(1, "local raises", "a", "(let $k () = raise Stop in let $f = try (if «bool» then $k ()); (fun () -> if «bool» then $k ()) with Stop -> ignore in $f (); «a»)"),
	rule(1, "local raises", "a", "(let module $M = struct exception E = Stop exception F end in try if «bool» then raise $M.E else if «bool» then raise $M.F else «a» with $M.F -> «a» | Stop -> «a»)"),
	rule(2, "tuples", "a", "(let ($x, $y) = if «bool» then («b», «c») else if «bool» then «b c tuple» else («b», «c») in «a | x=b | y=c»)"),
	rule(1, "tuples", "a", "(let $t = if «bool» then («b», «c») else («b», «c») in let $x = fst $t in «a | x=b | t=b c tuple»)"),
	rule(1, "tuples, loops", "a", "(let rec $f $n $t = let ($x, $y) = $t in if $n = 0 then «a | x=b | y=c» else if «bool» then $f ($n - 1) $t else $f ($n - 1) («b | y=c», «c | x=b») in $f #4 («b», «c»))"),
	rule(1, "local modules", "a", "(let module $M = struct let $x = «b» let f $y = «a | x=b | y=c» end in $M.f «c»)"),
}

var functionRules = []template{
	rule(3, "closures", "a", "((fun $x -> «a | x=b») «b»)"),
	rule(3, "closures", "a", "(let $f $x = «c | x=b» in «a | f=b c fun»)"),
	rule(2, "closures", "a", "(let $k $x = «a | x=b» in if «bool» then $k «b» else if «bool» then $k «b» else «a»)"),
	rule(1, "closures", "a", "(let $f = if «bool» then «b a fun» else «b a fun» in $f «b»)"),
	rule(1, "closures, refs", "a", "(let $r = ref «b a fun» in if «bool» then $r := «b a fun»; let $f = ! $r in $f «b»)"),
	rule(1, "closures, loops", "a", "(let $r = ref [] in for $i = 0 to #3 do $r := (fun () -> «b | i=int») :: ! $r done; let $l = map (fun f -> f ()) ! $r in «a | l=b list»)"),
	rule(2, "partial application", "a", "(let $f $x $y = «a | x=b | y=c» in let $g = $f «b» in «a | g=c a fun»)"),
	rule(2, "over-application", "a", "(let $f $x = trace #99; fun $y -> «a | x=b | y=c» in $f «b» «c»)"),
	rule(1, "over-application", "a", "(identity «b c a fun fun» «b» «c»)"),
	rule(1, "many arguments", "a", "(spread (fun $a $b $c $d $e $f $g $h $i -> «a | a=b | c=int | e=float | g=c | h=int | i=b») «b» «int» «float» «c»)"),
	rule(2, "higher-order functions", "a", "(iterate #4 «a a fun» «a»)"),
	rule(2, "higher-order functions", "a", "(fold «a b a fun fun» «a» «b list»)"),
	rule(1, "higher-order functions", "a", "(List.fold_right «b a a fun fun» «b list» «a»)"),
	rule(1, "higher-order functions", "a", "(count_down #4 «int a a fun fun» «a» identity)"),
	rule(1, "higher-order functions", "a", "(uncurry «b c a fun fun» «b c tuple»)"),
	rule(2, "higher-order functions", "a", "((fun fO fS n -> if n = 0 then fO () else fS (n - 1)) (fun _ -> «a») (fun $n -> «a | n=int») «int»)"),
	rule(8, "higher-order functions", "a b fun", "(compose «c b fun» «a c fun»)"),
	rule(8, "partial application", "a b fun", "(let $f = «c a b fun fun» in $f «c»)"),
	rule(6, "higher-order functions", "a b c fun fun", "(curry «a b tuple c fun»)"),
	rule(1, "higher-order functions, recursion", "a", "(alternate #4 «a a fun» «a a fun» «a»)"),
	rule(1, "labels", "a", "(let $f ?($o = «b») $x = «a | o=b | x=c» in let $g = (identity : (@c -> @a) -> _) $f in $g «c»)"),
	rule(1, "labels", "a", "(let $f ?($o = «b») ~$l () = «a | o=b | l=c» in if «bool» then $f ~$l:«c» () else $f ~$l:«c» ~$o:«b» ())"),
}

var mutationRules = []template{
	rule(4, "refs", "a", "(let $r = ref «p» in «a | r=p ref»)"),
	rule(4, "loops, refs", "p", "(let $r = ref «p» in for $i = 0 to #4 do $r := «p | i=int | r=p ref» done; ! $r)"),
	rule(2, "loops, refs", "p", "(let $r = ref «p» in for $i = «int» land 3 downto 1 do let $x = ! $r in $r := «p | i=int | x=p» done; ! $r)"),
	rule(2, "loops, refs", "p",
		"(let $n = ref #5 and $r = ref «p» and $s = ref «q» in while ! $n > 0 && «bool | r=p ref» do decr $n; let $x = ! $r in $r := «p | s=q ref»; $s := «q | x=p» done; ! $r)"),
	rule(2, "loops, exceptions", "p",
		"(let $r = ref «p» in (try for $i = 1 to 3 do $r := «p | r=p ref»; if «bool | i=int» then raise Stop; $r := «p | r=p ref» done with Stop -> ()); ! $r)"),
	rule(1, "refs", "p", "(let $r = ref «p» in let ($x, _, $y) = (! $r, ($r := «p»), ! $r) in if «bool» then $x else $y)"),
	rule(1, "refs, heavy allocation", "p", "(let $r = Sys.opaque_identity (ref «p») in Gc.minor (); $r := «p»; Gc.minor (); churn 9; ! $r)"),
	rule(1, "arrays, heavy allocation", "p", "(let $a = Array.make 300 «p» in Gc.minor (); $a.(299) <- «p»; Gc.minor (); churn 9; $a.(299))"),
	rule(1, "arrays", "p", "(let $a = «p array» in let $i = «int» in try $a.($i) with Invalid_argument _ -> «p»)"),
	rule(1, "arrays, loops", "p", "(let $a = Array.make 3 «p» in for $i = 1 to Array.length $a - 1 do let $x = $a.($i - 1) in $a.($i) <- «p | x=p» done; $a.(2))"),
	rule(2, "loops, refs", "m", "(let $r = ref «m» in for $i = 0 to #4 do if «bool | i=int» then $r := @square_m ! $r else $r := «m | i=int | r=m ref» done; ! $r)"),
	rule(2, "loops, mutable fields", "float", "(let $r : cells = { first = «float»; second = «float» } in for $i = 0 to #3 do let $x = $r.first in $r.first <- $r.second; $r.second <- «float | x=float» done; $r.first)"),
	rule(1, "arrays", "p", "(let $a = Array.make 3 «p» and $b = [| «p»; «p» |] in Array.blit $b 0 $a #2 2; Array.fill $a 0 #2 «p»; $a.(1))"),
	rule(12, "refs", "unit", "(«p ref» := «p»)"),
	rule(6, "refs", "unit", "(incr «int ref»)"),
	rule(6, "arrays", "unit", "(let $a = «p array» in let $i = «int» land 3 in let $x = «p» in try $a.($i) <- $x with Invalid_argument s -> show_string s)"),
	rule(20, "sequences", "unit", "(trace «int»)"),
	rule(3, "strings", "unit", "(print_int «int»; print_char ' ')"),
	rule(8, "loops", "unit", "(for $i = #2 to #4 do «unit | i=int» done)"),
	rule(8, "lists", "unit", "(List.iter «a unit fun» «a list»)"),
	rule(8, "conditionals", "unit", "(if «bool» then «unit»)"),
	rule(4, "refs", "bool", "(let $r = «p ref» in let $s = «p ref | r=p ref» in $r == $s)"),
	rule(2, "lazy", "a", "(let $l = lazy «b» in «a | l=b lazy_t»)"),
	rule(1, "lazy", "a", "(let $l = lazy «a» in ignore (Lazy.force $l); churn 20; match $l with lazy $x -> $x)"),
}

var dataRules = []template{
	rule(30, "lists", "a list", "(«a» :: «a list»)"),
	rule(12, "lists, higher-order functions", "a list", "(map «b a fun» «b list»)"),
	rule(8, "lists, higher-order functions", "a list", "(List.map «b a fun» «b list»)"),
	rule(6, "lists", "a list", "(List.filter «a bool fun» «a list»)"),
	rule(8, "lists", "a list", "(take 6 (List.rev «a list» @ «a list»))"),
	rule(2, "recursive values", "a list", "(let $x = «a» in let $y = «a» in let rec $l = $x :: $m and $m = $y :: $l in take #5 $l)"),
	rule(4, "lists", "p list", "(Array.to_list «p array»)"),
	rule(15, "arrays", "p array", "(Array.init #5 «int p fun»)"),
	rule(10, "arrays", "p array", "(Array.make #4 «p»)"),
	rule(10, "arrays", "p array", "(Array.map «q p fun» «q array»)"),
	rule(10, "arrays", "p array", "(Array.of_list «p list»)"),
	rule(8, "arrays", "p array", "(let $a = Array.append «p array» «p array» in Array.sub $a 0 (min 5 (Array.length $a)))"),
	rule(30, "strings", "string", "(clip («string» ^ «string»))"),
	rule(15, "strings", "string", "(string_of_int «int»)"),
	rule(15, "strings", "string", "(String.make #6 «char»)"),
	rule(15, "strings", "string", "(let $b = Bytes.of_string «string» in let $c = «char» in (try Bytes.set $b #4 $c with Invalid_argument _ -> ()); Bytes.to_string $b)"),
	rule(30, "strings", "char", "(let $s = «string» in try $s.[#4] with Invalid_argument _ -> «char»)"),
	rule(30, "strings", "char", "(Char.chr («int» land 255))"),
	rule(6, "strings", "int", "(String.length «string» + Char.code «char»)"),
	rule(4, "strings, matches", "int", `(match String.map (fun $c -> if Char.code $c land 1 = 0 then 'a' else 'b') «string» with
  | "a" -> «int» | "ab" | "ba" -> 2 | "bb" -> 3 | "aab" -> «int» | "bbb" | "aaaa" -> 5 | "abab" -> 6 | _ -> «int»)`),
	rule(3, "floats", "int", "(int_of_float (float_of_int («int» lor -1024) /. 3.))"),
	rule(1, "many variables", "int", manyVariables()),
	rule(4, "lists", "int", "(List.length «a list»)"),
	rule(3, "arrays", "int", "(Array.length «p array»)"),
	rule(8, "comparison", "int", "(compare «p» «p»)"),
	rule(3, "hashing", "int", "(Hashtbl.hash «p»)"),
	rule(1, "comparison", "p", "(max «p» «p»)"),
	rule(25, "comparison", "bool", "(«p» = «p»)"),
	rule(10, "comparison", "bool", "(«p» <> «p»)"),
	rule(10, "comparison", "bool", "(«p» < «p»)"),
	rule(10, "comparison", "bool", "(«p» >= «p»)"),
	rule(15, "conditionals", "bool", "(«bool» && «bool»)"),
	rule(15, "conditionals", "bool", "(«bool» || «bool»)"),
	rule(10, "conditionals", "bool", "(not «bool»)"),
	rule(8, "comparison", "bool", "(compare «p» «p» <= 0)"),
	rule(2, "the machine", "bool", "(Sys.word_size >= 32 && (Sys.big_endian || not Sys.big_endian))"),
}

// manyVariables writes a template with more live variables than there are registers.
func manyVariables() string {
	text, names := "(let $seed = «int» in ", []string{}
	for letter := 'a'; letter <= 'z'; letter++ {
		names = append(names, "$v"+string(letter))
		text += "let " + names[len(names)-1] + " = $seed * #99 + #9 in "
	}
	return text + "«unit»; " + strings.Join(names, " - ") + ")"
}

var numberRules = slices.Concat(
	operators(14, "ints", "int", "(«int» OP «int»)", "+", "+", "-", "*"),
	operators(4, "ints", "int", "(«int» OP «int»)", "land", "lor", "lxor"),
	operators(3, "ints", "int", "(«int» OP («int» lor 1))", "/", "mod"),
	operators(1, "ints", "int", "(let $x = «int» in let $y = «int» in $x OP $y)", "/", "mod"),
	operators(1, "ints", "int", "(«int» OP)", "/ 2", "/ 7", "/ (-3)", "/ 1024", "/ (-1)", "/ 1000003", "mod 2", "mod 10", "mod (-8)", "mod 4096",
		"* 8", "* 9", "land 0xff0", "land (-4)"),
	operators(2, "ints", "int", "(«int» OP #31)", "lsl", "lsr", "asr"),
	operators(1, "ints", "int", "(«int» OP («int» land 15))", "lsl", "lsr", "asr"),
	operators(3, "ints", "int", "((-#99) OP #31)", "lsl", "lsr", "asr"),
	operators(4, "ints", "int", "(#99 OP (Sys.opaque_identity «int» lor 1))", "-", "/", "mod"),
	operators(2, "ints", "int", "(OP «int»)", "~-", "abs", "lnot"),
	operators(10, "ints", "bool", "(«int» OP «int»)", "<", "<=", ">", ">=", "=", "!="),
	operators(22, "floats", "float", "(«float» OP «float»)", "+.", "-.", "*.", "/."),
	operators(8, "floats", "float", "(OP «float»)", "~-.", "abs_float", "sqrt"),
	operators(3, "floats", "bool", "(«float» OP «float»)", "<", "<=", ">", ">=", "=", "<>"),
	operators(12, "boxed integers", "n", "(@N.OP «n» «n»)", "add", "sub", "mul", "logand", "logor", "logxor"),
	operators(6, "boxed integers", "n", "(let $x = «n» in let $y = «n» in try @N.OP $x $y with Division_by_zero -> $x)", "div", "rem"),
	operators(4, "boxed integers", "n", "(@N.OP «n» («int» land 31))", "shift_left", "shift_right", "shift_right_logical"),
	operators(3, "boxed integers", "int64", "(Int64.OP «int64» («int» land 63))", "shift_left", "shift_right", "shift_right_logical"),
	operators(3, "boxed integers", "int64", "(Int64.OP «int64» #64)", "shift_left", "shift_right", "shift_right_logical"),
	[]template{
		rule(20, "floats", "float", "(float_of_int «int»)"),
		rule(6, "floats", "int", "(let $x = «float» in if abs_float $x < 1e9 then int_of_float $x else 0)"),
		rule(12, "boxed integers", "n", "(@N.of_int «int»)"),
		rule(6, "boxed integers", "n", "(@N.neg «n»)"),
		rule(6, "boxed integers", "int", "(@N.to_int «n»)"),
		rule(6, "boxed integers", "bool", "(«n» <= «n»)"),
		rule(8, "boxed integers", "int32", "(Int64.to_int32 «int64»)"),
		rule(8, "boxed integers", "int64", "(Int64.of_int32 «int32»)"),
	},
)
