(* Recursive modules, packages, classes and GADTs, each in a place where two of them meet. *)
let t name f = print_string (name ^ ": "); (try f () with e -> print_string (Printexc.to_string e)); print_newline ()
let say s x = print_string s; x
module type S = sig val f : int -> int val l : int Lazy.t end
let () = t "rec1" (fun () ->
  let module X = struct
    module rec A : S = struct let () = say "A" () let f = B.f let l = B.l end
    and B : S = struct let () = say "B" () let f x = x + C.v let l = lazy (say "L" 3) end
    and C : sig val v : int end = struct let () = say "C" () let v = D.w + 1 end
    and D : sig val w : int end = struct let w = say "D" 5 end
  end in print_int (X.A.f 1); print_int (Lazy.force X.A.l); print_int (Lazy.force X.B.l))
module F (X : S) = struct let f n = if n = 0 then 0 else 1 + X.f (n - 1) let l = lazy 1 end
module rec Fix : S = F (Fix)
let () = t "fix" (fun () -> print_int (Fix.f 5))
let stash = ref None
module rec P : S = struct let () = stash := Some (module P : S) let f x = x * 2 let l = lazy 8 end
let () = t "stash" (fun () -> match !stash with Some (module M) -> print_int (M.f 4); print_int (Lazy.force M.l) | None -> ())
module rec Q : sig module N : S external id : 'a -> 'a = "%identity" val g : x:int -> ?y:int -> unit -> float end = struct
  module N = struct let f x = int_of_float (Q.g ~x ()) let l = lazy (Q.id 2) end external id : 'a -> 'a = "%identity" let g ~x ?(y=2) () = float (x * y) end
let () = t "nest" (fun () -> print_int (Q.N.f 3 + Lazy.force Q.N.l))
module rec E : sig exception X of int val f : unit -> unit end = struct exception X of int let f () = G.g () end
and G : sig val g : unit -> unit end = struct let g () = raise (E.X 3) end
let () = t "exn" (fun () -> E.f ())
module type A2 = sig val a : int val b : string module M : sig val x : float val y : int end exception E end
module type B2 = sig exception E module M : sig val y : int end val b : string end
let up (module X : A2) = (module X : B2)
let () = t "pack" (fun () -> let (module Y) = up (module struct exception E let b = "b" module M = struct let y = 2 let z = 0 let x = 1. end let a = 1 end) in print_int Y.M.y; print_string Y.b; raise Y.E)
module type FF = functor (X : sig val n : int end) -> sig val m : int end
let () = t "functor" (fun () -> let p = (module functor (X : sig end) -> struct let k = 1 let m = say "m" 4 end : FF) in let module G = (val p) in let module R = G (struct let q = 1 let n = 2 end) in print_int R.m)
module type L = sig module L = List val x : int end
let () = t "alias" (fun () -> let (module Z : L) = (module struct let x = 1 module L = List end) in print_int (Z.L.length [Z.x]))
module type Fl = sig val x : float val y : float end
let () = t "floats" (fun () -> let a = [| (module struct let x = 1. let y = 2. end : Fl) |] in let module M = (val a.(0)) in print_float (M.x +. M.y))
module type R = sig val f : int -> int end
let () = t "letrec" (fun () -> let rec m = (module struct let f n = if n = 0 then 1 else let module M = (val m : R) in n * M.f (n - 1) end : R) and (_ as k) = 1 in let module M = (val m : R) in print_int (M.f 4 + k))
let () = t "variants" (fun () ->
  let f = function `A -> 1 | `B x -> x | `C (x, y) -> x + y | `Zzzzzzzzzzzzzzzz -> 4 | _ -> 5 in
  List.iter (fun v -> print_int (f v)) [`A; `B 2; `C (1, 2); `Zzzzzzzzzzzzzzzz; `D; `E 1.];
  print_int (compare (`B 1) `A); print_int (compare `A `B); print_int (compare (`B 1) (`A 2)); print_int (Hashtbl.hash (`B 1)))
let () = t "oo" (fun () ->
  let a = object method m = 1 end and b = object method m = 1 end in
  Printf.printf "%b %b %d %b %b" (a = a) (a = b) (compare a b) (Oo.copy a = a) (a < b))
class virtual v = object (self) val virtual mutable x : float method virtual m : int method n = self#m + int_of_float x method private p = 1 method q = self#p method inc = x <- x +. 1. end
class w = object inherit v val mutable x = 2. method m = 3 method! private p = 10 end
class type h = object method q : int end
class hid : h = object (s) val x = "s" method private p = 7 method q = s#p + String.length x end
class z = object inherit hid val x = 1.5 method p = "other" method x = x end
class dia = object inherit w as a inherit v as b method m = a#m + 1 method both = a#q + b#q end
let () = t "class" (fun () -> let o = new w in o#inc; print_int o#n; print_int o#q; let o = new z in print_int o#q; print_string o#p; print_float o#x; print_int (new dia)#both; print_int (new dia)#n)
class ['a] box (i : 'a) = object (self : 's) val mutable c = i method get = c method set x = c <- x method map : 'b. ('a -> 'b) -> 'b = fun f -> f c method dup = {< >} method eq (o : 's) = o#get = c end
let () = t "box" (fun () -> let b = new box 1.5 in let d = b#dup in b#set 2.; print_float (d#get +. b#map (fun x -> x *. 2.)); print_string (string_of_bool (b#eq d)))
let () = t "nested" (fun () -> let o = object (outer) val mutable a = 1 method private p = a method mk = object (inner) val b = a method s = a <- a + b; outer#p + inner#t method t = 10 method c = {< b = 5 >} end end in let i = o#mk in print_int i#s; print_int i#c#s)
let () = t "loopclass" (fun () -> let l = List.map (fun k -> let module M = struct class c = let r = ref k in object method m = incr r; !r end class d = object inherit c method n = k end end in (new M.c, new M.d)) [10; 20] in List.iter (fun (c, d) -> print_int c#m; print_int d#m; print_int d#n) l)
module CF (X : sig class c : int -> object method m : int end end) = struct class d y = object inherit X.c (y + 1) as s method! m = s#m * 2 method private h = 0 end end
module CI = CF (struct class c x = object (s) method private h = x method m = s#h + 0 end end)
let () = t "classfunctor" (fun () -> print_int (new CI.d 3)#m)
class a1 = object method b = new b1 2 method v = 1 end and b1 n = object inherit a1 method! v = n end
let () = t "recclass" (fun () -> print_int (new a1)#b#b#v)
class init = object (self) val mutable l = [] method add x = l <- x :: l method l : int list = l initializer self#add 1 end
class init2 = object (self) initializer self#add 0 inherit init initializer self#add 2 end
let () = t "init" (fun () -> List.iter print_int (new init2)#l)
class shadow = object val x = 1 method a = x end
class shadow2 = object inherit shadow val! x = 2 method b = x end
class pat (a, b) (Some c) = let x, y = b, a in object val z = x + y + c method z = z end
type _ e = .. type _ e += A : int e | B : string e | C : float -> float e
let g : type a. a e * a -> string = function A, 1 -> "a1" | B, "x" -> "bx" | C 1., 2. -> "c" | A, _ -> "a" | _ -> "o"
let () = t "ext" (fun () -> List.iter print_string [g (A, 1); g (B, "x"); g (B, "y"); g (C 1., 2.); g (A, 3)])
type _ k = KI : int option k | KT : (int * int) k | KF : float array k | KS : [`A | `B of int] k | KL : int Lazy.t k
let h : type a. a k -> a -> bool -> int = fun k x b -> match b, k, x with true, KI, Some n -> n | _, KT, (a, _) when a > 1 -> a | false, KF, [| y |] -> int_of_float y | _, KS, `B n -> n | _, KL, lazy 3 -> 3 | _, KS, `A -> 8 | _ -> 0
let () = t "cols" (fun () -> List.iter print_int [h KI (Some 1) true; h KI None true; h KT (2, 0) true; h KF [| 4. |] false; h KS (`B 5) false; h KS `A true; h KL (lazy 3) true])
type u = U of u2 [@@unboxed] and u2 = { f : unit -> u; n : int }
let rec u = U { f = (fun () -> u); n = 4 }
type fn = Fn of (int -> fn) [@@unboxed]
let rec fn = Fn (fun n -> print_int n; fn)
type pv = [`N | `C of int * pv]
let rec cyc : pv = `C (1, cyc)
let () = t "unboxed" (fun () -> let U r = u in let U r = r.f () in print_int r.n; let Fn f = fn in let Fn g = f 1 in ignore (g 2); match cyc with `C (_, `C (n, _)) -> print_int n | _ -> ())
type lz = Lz of float Lazy.t [@@unboxed]
type pr = { p : 'a. 'a -> 'a } [@@unboxed]
let () = t "lz" (fun () -> let a = [| Lz (lazy 1.); Lz (lazy (1. +. 2.)) |] in Array.iter (fun (Lz (lazy x)) -> print_float x) a; let { p } = { p = fun x -> x } in print_float (p 1.); print_int (p 2))
let () = t "store" (fun () -> let r = { contents = `B "x" } in r.contents <- ((`A : [`A]) :> [`A | `B of string]); Gc.full_major (); match r.contents with `A -> print_string "A" | `B s -> print_string s)
let () = t "letmod" (fun () -> let module M = struct exception E module N = struct exception F end end in print_string (Printexc.to_string M.E ^ Printexc.to_string M.N.F))
module rec RX : sig exception E end = struct exception E end
let () = t "recname" (fun () -> raise RX.E)
