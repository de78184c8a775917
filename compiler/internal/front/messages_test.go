package front

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestErrorsGiveHints(t *testing.T) {
	for text, want := range map[string]string{
		"let n = List.lenght []":                                         "Did you mean length?",
		"type r = {name : int} let f r = r.nam":                          "Did you mean name?",
		"let x = 1. +. 2":                                                "expected of type float\nHint: Did you mean `2.'?",
		"\nlet f n =\n  f n":                                             "add the 'rec' keyword on line 2",
		"let t = Unix.time ()":                                           "Pass --lib=unix to mlc",
		"let t = Thread.self ()":                                         "Thread is not supported",
		"module Domain = struct end let d = Domain.spawn":                "Domain.spawn is not supported",
		"open Effect.Deep":                                               "Effect is not supported",
		"let () = Dynlink.loadfile \"a\"":                                "Dynlink is not supported",
		"type t = N of t * t let[@tail_mod_cons] rec f x = N (f x, f x)": "Mark one call with [@tailcall]",
		"let x = 2000000000":                                             "An int has 31 bits",
		"module M : Set.S = struct end":                                  "... and 33 more",
	} {
		refuses(t, config(t), want, "a.ml", text)
	}
}

func TestAFunctionOfCIsDeclaredAsInOCaml(t *testing.T) {
	for text, want := range map[string]string{
		`external f : int = "f"`: "External identifiers must be functions",
		`external f : int -> int -> int -> int -> int -> int -> int = "f"`:                                    "requires a second stub function",
		`external f : float -> float = "f" [@@unboxed]`:                                                       "The native code version of the primitive is mandatory",
		`external f : int -> int = "f" "g" [@@unboxed]`:                                                       "Don't know how to unbox this type",
		`external f : (float [@untagged]) -> int = "f" "g"`:                                                   "Don't know how to untag this type",
		`external f : (float [@unboxed]) -> float = "f" "g" [@@unboxed]`:                                      "Too many",
		`external f : (float [@unboxed]) list -> int = "f" "g"`:                                               "should be attached to a direct argument",
		`external f : int -> int = "a b" let x = f 1`:                                                         "names no function that C could define",
		`external f : int -> int = "mlc:neg"`:                                                                 "for the standard library alone",
		`module M : sig external f : int -> int = "f" "g" end = struct external f : int -> int = "f" "h" end`: "Values do not match",
	} {
		refuses(t, config(t), want, "a.ml", text)
	}
}

func TestAMismatchShowsBothDeclarations(t *testing.T) {
	parts := []string{"a.mli", "val x : int\nval y : int", "a.ml", "let x = 1\n\nlet y = 1."}
	refuses(t, config(t), "2 | val y : int\n    ^^^^^^^^^^^\n  Expected declaration", parts...)
	refuses(t, config(t), "3 | let y = 1.\n        ^\n  Actual declaration", parts...)
	refuses(t, config(t), "1 | type t\n    ^^^^^^\n  Expected declaration", "a.mli", "type t", "a.ml", "")
}

func TestWarnings(t *testing.T) {
	for text, want := range map[string][]string{
		"let f = function Some (0, [_]) | None -> 1":                   {"8 Some (1, _)"},
		"let f = function [] | [_] -> 1":                               {"8 _::_::_"},
		"type r = {a : bool; b : int} let f {a = true} = 1":            {"8 {a=false; _}"},
		"let f = function 'a'..'z', '0'..'9', 'a'..'z', 'a'..'z' -> 1": {"8 ('{', _, _, _)"},
		"let f = function _ -> 1 | 0 -> 2":                             {"11 this match case is unused."},
		"let f = function true -> 1 | false -> 2":                      nil,
		"let rec f x = 1 + (f [@tailcall]) x":                          {"51 expected tailcall"},
		"let rec f x = try (f [@tailcall]) x with _ -> 0":              {"51 expected tailcall"},
		"let rec f x = (f [@tailcall false]) x":                        {"51 expected non-tailcall"},
		"let rec f (x, y) = x || match y () with _ -> (f [@tailcall]) (x, y) | exception _ -> (f [@tailcall]) (x, y)": nil,
		"let[@tail_mod_cons] rec f x = 1 :: (f [@tailcall]) x":                                                        nil,
		"let[@tail_mod_cons] f x = [x]":                                                                               {"71 but is never applied in TMC position."},
		"let[@tail_mod_cons] rec f g = if g 0 = [] then g 1 else 1 :: f g":                                            {"72 since its function is not marked @tail_mod_cons. Mark that, or the call with [@tailcall false]."},
		"let f x = try x with Exit -> 1":                                                                              nil,
		"type e = | let f : e option -> int = function None -> 1":                                                     nil,
		"let f (Some x) = x [@@warning \"-8\"] let g = function Some x -> x":                                          {"8 None"},
		"[@@@warning \"-a\"] let f = function 0 | 1 -> \"\\q\" | 0 -> \"\"":                                           nil,
	} {
		result, err := Compile(config(t), files("a.ml", text))
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, w := range result.Warnings {
			got = append(got, fmt.Sprint(int(w.Warning), " ", w.Message[strings.LastIndexByte(w.Message, '\n')+1:]))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}
