package front

import (
	"errors"
	"io"
	"testing"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/iface"
	"rules_ml/compiler/internal/ir/eml"
)

var seeds = []string{
	"let rec map f = function [] -> [] | x :: l -> let y = f x in y :: map f l\nlet () = List.iter print_int (map succ [1; 2])",
	"type 'a t = private A | B of 'a * int | C of { mutable c : 'a t } and +'a u = { f : 'b. 'b -> 'a }\nlet g = function (A | B _) as x -> x | C r -> r.c",
	"let f ?(a = 1) ~b c = a + b + c\nlet g = f 1\nlet h = List.map (f ~b:2) [3]\nlet i k = k ~x:1 ?y:None ()",
	"module type S = sig type t val x : t module M : sig type u = t list end end\nmodule F (X : S with type t = int) = struct include X let y = x + 1 end\n" +
		"module A = F (struct type t = int let x = 1 module M = struct type u = t list end end)",
	"module G () : sig type t = private int exception E of t end = struct type t = int exception E of t end\nmodule A = G ()\nlet f (x : A.t) = (x :> int)",
	"module type T = sig type t := int module L := List module type S module N : S end with module type S = module type of Seq\nmodule S = String type s = Set.Make(S).t",
	"type e = .. type e += A of int | B exception E = Not_found\nlet f g = match g () with A n -> n | _ | exception E -> 0",
	"let ( let* ) = Option.bind let ( and* ) a b = Some (a, b)\nlet x = let* a = 1 and* b = 'c' in Some (lazy a, [| b |])",
	"let s = Printf.sprintf \"%*d %a %(%s%) %.2f %Lx\" 1 2 (fun () x -> x) \"\" \"%s\" \"\" 1.5 1L",
	"let f : type a. a -> a list = fun x -> let exception L of a in let module M = struct let v = x end in try M.[v] with L y -> [y]",
	"type 'a c = 'b list constraint 'a = 'b * _ type nonrec r = { x : float; y : float }\nlet r = ref { x = 0.; y = 1. } let () = for i = 1 to 2 do r := { !r with x = 2. } done",
	"let rec f n = g n and g = let c = ref 0 in fun n -> incr c; f n and s = lazy (f 1) and l = 1 :: l\nlet a, b = try if f 1 then (1, 2.) else (2, 3.) with Exit -> (0, 0.)",
	"let f = function (lazy ('a'..'z' | '_'), [| x; _ |]) | (_, [| x |]) when x = \"\" -> { contents = x } | _, [||] -> ref \"a\" | _ -> while true do () done; assert false",
	"open struct let rec l = 1 :: l end external id : 'a -> 'a = \"%identity\" type v = |\nlet f (x : v option) = match x with None -> assert (id true) | Some _ -> .",
}

// FuzzCompile checks that any text gives an error with a place, or sound εML and an interface that can be read back.
func FuzzCompile(f *testing.F) {
	c := config(f)
	for _, seed := range seeds {
		if _, err := Compile(c, files("a.ml", seed)); err != nil {
			f.Errorf("a seed is refused: %v", err)
		}
		f.Add(seed, "")
	}
	f.Add("type t = A module M = List let x = A", "type t module M : module type of List val x : t")
	f.Fuzz(func(t *testing.T, ml, mli string) {
		sources := files("a.ml", ml, "a.mli", mli)
		if mli == "" {
			sources = sources[:1]
		}
		result, err := Compile(c, sources)
		if err != nil {
			if d := new(diag.Diagnostic); !errors.As(err, &d) || d.Span.File == nil || d.Error() == "" {
				t.Fatalf("an error has no place: %v", err)
			}
			return
		}
		if err := eml.Check(result.Units[0].Code); err != nil {
			t.Fatal(err)
		}
		decoded, err := iface.Decode(iface.Encode(result.Units[0].Interface))
		if err == nil {
			err = iface.Print(io.Discard, decoded)
		}
		if err != nil {
			t.Fatal(err)
		}
	})
}
