package generate

import "slices"

// advancedRules use the parts of the language that extracted code does not. An attribute
// has a space after its @, which would otherwise begin a placeholder.
var advancedRules = slices.Concat(gadtRules, variantRules, moduleRules, objectRules, unboxedRules, attributeRules)

var everyRule = slices.Concat(expressions, advancedRules)

// advanced adds statements that begin with one of those rules, and may nest others. They come
// after all else, so that the rest of a program is what it would be without them.
func (g *generator) advanced(add func(*node), s scope) {
	g.rules = everyRule
	for range 2 {
		add(g.statement(s, func(s scope) *node {
			t := g.anyType(2)
			template, instance := g.choose(advancedRules, t)
			return instance.fill(template, t, s, 10+g.IntN(24))
		}))
	}
}

// gadtRules give one variable a number's type in one case, and another type in the next.
var gadtRules = []template{
	rule(4, "GADTs", "a",
		"(let open struct type _ w = B : @b w | C : @c w | M : @m w end in let $f : type t. t w -> t -> @a = fun w v -> match w with "+
			"B -> let $x : @b = v in «a | x=b» | C -> let $y : @c = v in «a | y=c» | M -> let $z : @m = v in @show_m (@square_m $z); «a | z=m» in "+
			"if «bool» then $f (Sys.opaque_identity B) «b» else if «bool» then $f M «m» else $f C «c»)"),
	rule(3, "GADTs", "a",
		"(let open struct type _ e = Lit : 't -> 't e | App : ('s -> 't) e * 's e -> 't e | Two : 's e * 't e -> ('s * 't) e "+
			"| Fst : ('s * _) e -> 's e | If : bool e * 't e * 't e -> 't e | Square : @m e -> @m e end in "+
			"let rec $f : type t. t e -> t = function Lit x -> x | App (g, x) -> let g = $f g in g ($f x) | Two (x, y) -> let x = $f x in (x, $f y) "+
			"| Fst p -> fst ($f p) | If (c, x, y) -> if $f c then $f x else $f y | Square x -> let y : @m = $f x in @square_m y in "+
			"$f (If (Lit «bool», App (Lit «m a fun», Square (Fst (Two (Lit «m», Lit «b»)))), Lit «a»)))"),
	rule(3, "GADTs", "a",
		"(let open struct type _ w = I : int w | M : @m w | O : @b option w | P : (bool * @c) w | R : @m array w end in "+
			"let $f : type t. bool -> t w -> t -> @a = fun c w v -> match c, w, v with true, I, #3 -> «a» | _, O, Some $x when «bool | x=b» -> «a | x=b» "+
			"| false, M, ($y : @m) -> «a | y=m» | _, P, (true, $z) -> «a | z=c» | _, R, [| _; $u |] -> «a | u=m» | _ -> «a» in "+
			"let $c = «bool» in match «int» land 7 with 0 -> $f $c I «int» | 1 | 5 -> $f $c O «b option» | 2 | 6 -> $f $c M «m» | 3 -> $f $c P (true, «c») | _ -> $f $c R [| «m»; «m» |])"),
	rule(2, "GADTs, loops", "m",
		"(let open struct type _ w = I : int w | M : @m w end in let $f (type t) (w : t w) (v : t) : t = let r = ref v in "+
			"for $i = 0 to #3 do match w with I -> let $n : int = !r in r := «int | n=int» | M -> let $x : @m = !r in r := @square_m «m | x=m | i=int» done; !r in "+
			"trace ($f I «int»); $f (if «bool» then M else Sys.opaque_identity M) «m»)"),
	rule(2, "existential types", "a",
		"(let open struct type e = E : 's * ('s -> 's) * ('s -> @a) -> e end in "+
			"let E (x, step, out) = if «bool» then E («m», @square_m, «m a fun») else E («b», «b b fun», «b a fun») in out (iterate #3 step x))"),
	rule(2, "GADTs", "a",
		"(let open struct type (_, _) eq = Refl : ('t, 't) eq type _ w = I : int w | M : @m w end in "+
			"let same : type s t. s w -> t w -> (s, t) eq option = fun v w -> match v, w with I, I -> Some Refl | M, M -> Some Refl | _ -> None in "+
			"let $f : type t. t w -> t -> @a = fun w v -> match same w M with Some Refl -> let $x : @m = v in «a | x=m» | None -> «a» in "+
			"if «bool» then $f I «int» else $f M «m»)"),
	rule(1, "GADTs", "a",
		"(let open struct type z = Z type 'n s = S type (_, _) v = Nil : ('t, z) v | Cons : 't * ('t, 'n) v -> ('t, 'n s) v end in "+
			"let rec $f : type n. (@b, n) v -> (@c, n) v = function Nil -> Nil | Cons ($x, r) -> let y = «c | x=b» in Cons (y, $f r) in "+
			"match $f (Cons («b», Cons («b», Nil))) with Cons ($y, Cons ($z, Nil)) -> «a | y=c | z=c» | _ -> .)"),
	rule(1, "GADTs", "a",
		"(let open struct type _ k = .. type _ k += B : @b k | M : int -> @m k end in let $f : type t. t k * t -> @a = function "+
			"B, $x -> «a | x=b» | M 1, ($y : @m) -> «a | y=m» | _ -> «a» in if «bool» then $f (B, «b») else $f (M («int» land 1), «m»))"),
}

// variantRules mix bare tags with others, in open and closed types.
var variantRules = []template{
	rule(4, "polymorphic variants", "a",
		"(match (if «bool» then `A else if «bool» then `B «b» else if «bool» then `Zigzag else `C («c», «m»)) with "+
			"`B $x -> «a | x=b» | `C ($y, $z) -> «a | y=c | z=m» | `A -> «a» | `Zigzag -> «a»)"),
	rule(3, "polymorphic variants", "a",
		"(let $f = function `A | `Other_tag -> «a» | `B $x when «bool | x=b» -> «a | x=b» | `D (`E $n) -> «a | n=int» | _ -> «a» in "+
			"match «int» land 7 with 0 -> $f `Other_tag | 1 | 5 -> $f (`B «b») | 2 -> $f (`D (`E «int»)) | 3 -> $f (`D `F) | 4 -> $f `G | _ -> $f (`H «c»))"),
	rule(2, "polymorphic variants", "a",
		"(let open struct type low = [ `A | `B of @b ] type high = [ low | `C of @c | `D ] end in let $f : low -> @a = function `A -> «a» | `B $x -> «a | x=b» in "+
			"let v : high = if «bool» then ((if «bool» then `A else `B «b» : low) :> high) else if «bool» then `D else `C «c» in "+
			"match v, «bool» with (#low as l), true -> $f l | `C $y, _ -> «a | y=c» | (`D | #low), _ -> «a»)"),
	rule(2, "polymorphic variants", "int",
		"(let $f c x = if c then `Left x else if «bool» then `None else `Right x in let x = $f «bool» «p» in compare x ($f «bool» «p»))"),
	rule(1, "polymorphic variants, recursion", "a",
		"(let rec $f n = if n = 0 then `Nil else let x = «b» in `Cons (x, $f (n - 1)) in "+
			"let rec $g $y = function `Nil -> $y | `Cons ($x, r) -> $g «a | x=b | y=a» r in let l = $f #4 in $g «a» l)"),
}

// moduleRules pass modules whose layouts differ from their signatures'.
var moduleRules = []template{
	rule(3, "first-class modules", "a",
		"(let open struct module type S = sig type t val v : t val out : t -> @a end end in "+
			"let (module $M) = if «bool» then (module struct let out $x = «a | x=b» let spare = «c» type t = @b let v = «b» end : S) "+
			"else (module struct type t = @m let v = «m» let out $y = «a | y=m» end : S) in $M.out $M.v)"),
	rule(2, "first-class modules", "a",
		"(let open struct module type Big = sig type t val n : int module In : sig val x : @m val y : t end exception E end "+
			"module type Small = sig exception E type t module In : sig val y : t end end end in "+
			"let narrow (type s) (module X : Big with type t = s) = trace X.n; (module X : Small with type t = s) in "+
			"let module $M = (val narrow (module struct exception E type t = @b module In = struct let y = «b» let x = «m» end let n = «int» end)) in "+
			"try if «bool» then raise $M.E; let $y = $M.In.y in «a | y=b» with $M.E -> «a»)"),
	rule(2, "first-class modules, functors", "a",
		"(let open struct module type F = functor (X : sig val x : @b val n : int end) -> sig val r : @a end end in "+
			"let p = (module functor (X : sig val x : @b end) -> struct let $x = X.x let r = «a | x=b» end : F) in "+
			"let module $F = (val if «bool» then p else Sys.opaque_identity p) in let module R = $F (struct let n = «int» let x = «b» end) in R.r)"),
	rule(3, "recursive modules", "a",
		"(let open struct module rec $A : sig val f : int -> @b -> @a end = struct let f n $x = if n <= 0 then «a | x=b» else $B.g (n - 1) «c | x=b» end "+
			"and $B : sig val g : int -> @c -> @a val early : int -> @b -> @a end = struct let early = $A.f let g n $y = $A.f (n - $C.k) «b | y=c» end "+
			"and $C : sig val k : int end = struct let k = «int» land 1 end end in $B.early #5 «b»)"),
	rule(2, "recursive modules", "a",
		"(let open struct module type S = sig val f : int -> @a val l : @b Lazy.t end "+
			"module F (X : S) = struct let l = lazy «b» let f n = if n = 0 then (let $x = Lazy.force X.l in «a | x=b») else (trace n; X.f (n - 1)) end "+
			"module rec $A : S = F ($A) end in $A.f #4)"),
	rule(1, "recursive modules", "a",
		"(let open struct module rec $A : sig val v : @a end = struct let v = try if «bool» then $B.f () else «a» with Undefined_recursive_module _ -> «a» end "+
			"and $B : sig val f : unit -> @a end = struct let f () = $A.v end end in $B.f ())"),
}

// objectRules hide, override and copy members.
var objectRules = []template{
	rule(4, "objects", "a",
		"(let $o = object (self) val mutable $v : @p = «p» val $w : @b = «b» method private step $x : @p = «p | v=p | x=c | w=b» "+
			"method set (x : @c) = $v <- self#step x method get : @a = «a | v=p | w=b» end in for _ = 1 to #3 do $o#set «c» done; $o#get)"),
	rule(2, "objects", "a",
		"(let $o = object val mutable $v : @m = «m» method with_v x = {< $v = x >} method square = $v <- @square_m $v method v = $v end in "+
			"let $c = $o#with_v «m» in $o#square; let $d = Oo.copy $o in $d#square; let $x = $c#v and $y = $o#v and $z = $d#v in «a | x=m | y=m | z=m»)"),
	rule(2, "objects", "a",
		"(let $f (o : < run : @b -> @a; .. >) = o#run «b» in let $o = object method other : @c = «c» method run $x : @a = «a | x=b» end in "+
			"if «bool» then $f $o else $f (if «bool» then ($o :> < run : @b -> @a >) else object method run = trace #9; fun $y -> «a | y=b» method private z = 0 end))"),
	rule(3, "classes", "a",
		"(let open struct class virtual $c ($x : @b) = let $k : @c = «c | x=b» in object (self) val mutable $v : @p = «p | x=b» "+
			"method virtual part : @c method get : @a = let $y = self#part in «a | y=c | k=c | v=p» initializer $v <- «p | v=p» end "+
			"class $d ($n : int) = object inherit $c «b | n=int» as super method part : @c = «c | v=p» method! get = let $z = super#get in «a | z=a» "+
			"initializer trace $n end end in (new $d «int»)#get)"),
	rule(2, "classes", "a",
		"(let open struct class $c : object method m : @a end = let $s : @b = «b» in object (self) val hidden = #9 method private inner : @a = «a | s=b» method m = trace hidden; self#inner end "+
			"class $e = object method n : @c = «c» method m : @a = «a» end "+
			"class $d = object (self) inherit $e as left inherit $c as right val hidden = \"own\" method inner = hidden "+
			"method! m = let $y = self#n in if «bool | y=c» then left#m else right#m end end in let $o = new $d in show_string $o#inner; $o#m)"),
	rule(2, "classes", "a",
		"(let open struct class ['t] $c ?(times = #3) (x : 't) = object method fold : 'r. ('r -> 't -> 'r) -> 'r -> 'r = fun f -> iterate times (fun r -> f r x) end end in "+
			"let $o = new $c «b» and $u = new $c ~times:2 «m» in trace ($u#fold «int m int fun fun» 0); $o#fold «a b a fun fun» «a»)"),
}

// unboxedRules put wrapped numbers where floats are laid out flat.
var unboxedRules = []template{
	rule(3, "unboxed types", "a",
		"(let open struct type u = U of @m [@@ unboxed] type r = { it : u } [@@ unboxed] type two = { one : u; mutable other : r } end in "+
			"let t = { one = U «m»; other = { it = U «m» } } in if «bool» then t.other <- { it = t.one }; "+
			"match Sys.opaque_identity t with { one = U $x; other = { it = U $y } } -> «a | x=m | y=m»)"),
	rule(2, "unboxed types, arrays", "p",
		"(let open struct type 't u = U of { v : 't } [@@ unboxed] end in let get a i = match a.(i) with U r -> r.v in "+
			"let a = Array.make 2 (U { v = «p» }) in a.(1) <- U { v = «p» }; if «bool» then get a #2 else get [| U { v = «p» } |] 0)"),
	rule(1, "unboxed types", "a",
		"(let open struct type s = S of (int -> @b * s) [@@ unboxed] end in let rec $s = S (fun $n -> («b | n=int», $s)) in "+
			"let S f = $s in let ($x, S g) = f «int» in let ($y, _) = g 1 in «a | x=b | y=b»)"),
}

// attributeRules name the other operands of a constructor first, since OCaml 4.13 ignores tail_mod_cons and keeps its usual order.
var attributeRules = []template{
	rule(8, "tail_mod_cons", "a list",
		"(let[@ tail_mod_cons] rec $f = function [] -> «a list» | $x :: r -> if «bool | x=b» then $f r "+
			"else let y = «a | x=b» in if «bool» then y :: $f r else y :: y :: (if «bool» then [] else $f r) in $f «b list»)"),
	rule(2, "tail_mod_cons", "a",
		"(let[@ tail_mod_cons] rec $f $n = if $n = 0 then [] else let x = «b | n=int» in x :: $g $n "+
			"and[@ tail_mod_cons] $g $k = match «b | k=int» with x -> x :: $f ($k - 1) | exception Stop -> $f ($k - 1) in "+
			"match $f #4 with $y :: $l -> «a | y=b | l=b list» | [] -> «a»)"),
	rule(2, "tail_mod_cons", "a",
		"(let open struct type t = E of @m | L of t * @b | R of { v : @c; next : t } | T of [ `T of t * int ] end in "+
			"let[@ tail_mod_cons] rec $f $n $z = if $n = 0 then E $z else match «int | n=int» land 3 with 0 -> let x = «b» in L ($f ($n - 1) $z, x) "+
			"| 1 -> let v = «c» in R { v; next = $f ($n - 1) (@square_m $z) } | 2 -> T (`T ($f ($n - 1) $z, $n)) | _ -> $f ($n - 1) «m | z=m» in "+
			"let rec $g = function E $u -> «a | u=m» | L (t, x) -> @show_b x; $g t | R r -> @show_c r.v; $g r.next | T (`T (t, n)) -> trace n; $g t in $g ($f #6 «m»))"),
	rule(2, "attributes on inlining", "a",
		"(let[@ inline] $f $x = «c | x=b» in let[@ inline never] $g $y = «a | y=c» in "+
			"if «bool» then $g ($f «b») else if «bool» then ($g [@ inlined]) «c» else $g (($f [@ inlined never]) «b»))"),
}
