package parser

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"rules_ml/compiler/internal/diag"
)

// outline writes a tree without its places, and gives each of those to visit.
func outline(b *strings.Builder, v reflect.Value, visit func(diag.Span)) {
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		if !v.IsNil() {
			outline(b, v.Elem(), visit)
		}
	case reflect.Slice:
		for i := range v.Len() {
			outline(b, v.Index(i), visit)
		}
	case reflect.Struct:
		if span, is := v.Interface().(diag.Span); is {
			visit(span)
			return
		}
		b.WriteString(v.Type().Name() + "(")
		for i := range v.NumField() {
			outline(b, v.Field(i), visit)
		}
		b.WriteString(")")
	default:
		fmt.Fprint(b, v, " ")
	}
}

// parse returns the outline of a file, and checks that every place lies in it.
func parse(t *testing.T, path, text string) (string, error) {
	t.Helper()
	file, err := Parse(path, []byte(text))
	if err != nil {
		return "", err
	}
	var b strings.Builder
	outline(&b, reflect.ValueOf(append(file.Structure, file.Signature...)), func(s diag.Span) {
		if s.File != nil && (s.Start < 0 || s.Start > s.End || int(s.End) > len(s.File.Text)) {
			t.Errorf("%q has a phrase from %d to %d", text, s.Start, s.End)
		}
	})
	return b.String(), nil
}

// sameAs pairs phrases with what they are short for.
var sameAs = map[string]string{
	"a - b - c * d ** e ** f":                 "(a - b) - (c * (d ** (e ** f)))",
	"a :: b :: c @ d = e && f || g":           "((((a :: (b :: c)) @ d) = e) && f) || g",
	"- f x ** -. y, !r.x.(1)":                 "(((~-) (f x)) ** ((~-.) y)), (Array.get ((!r).x) 1)",
	"if a then b := c, d; e":                  "(if a then (b := (c, d))); e",
	"if a then if b then c else d":            "if a then (if b then c else d)",
	"a + let x = 1 in x; y":                   "a + (let x = 1 in (x; y))",
	"match a with A -> match b with B|C -> 1": "match a with A -> (match b with (B|C) -> 1)",
	"function 1 | -2 :: _, 'a' as x -> [x;]":  "function (1 | (((-2) :: _), 'a')) as x -> x :: []",
	"let f ~l ?(o = 1) x : t = M.(x)":         "let f = fun ~l:l -> fun ?o:(o = 1) -> fun x -> ((let open M in x) : t)",
	"{x; M.y} [@a [1]] (* \"*)\" *)":          "{x = x; M.y = y}",
	"type t = a -> b * c list -> d":           "type t = a -> ((b * (c list)) -> d)",
	"module F (X : S) () : T = G (X) (Y)":     "module F = functor (X : S) -> functor () -> ((G (X)) (Y) : T)",
	"type e += A | B = C exception D of t":    "type e += | A | B = C;; exception D of t",
}

func TestPrecedenceAndSugar(t *testing.T) {
	for short, long := range sameAs {
		got, err := parse(t, "a.ml", short)
		want, longErr := parse(t, "a.ml", long)
		if err != nil || longErr != nil || got != want {
			t.Errorf("%s is not %s: %v\n%s\n%s", short, long, errors.Join(err, longErr), got, want)
		}
	}
}

var refusals = map[string]string{
	"let%lwt x = 1":                "Extension nodes are not supported",
	"let x = (1 + 2\nlet y = 3":    "This '(' might be unmatched",
	"let x = \"a":                  "String literal not terminated",
	"(* (* *)":                     "Comment not terminated",
	"let x = '\\999'":              "outside the range of characters",
	"let x = 1a":                   "Invalid literal 1a",
	"let λ = 1":                    "letters of Latin-9",
	"# 7 \"b.mll\"\nlet x = in":    `File "b.mll", line 7, characters 8-10`,
	"module type S = sig let x =1": "Syntax error",
}

func TestRefusals(t *testing.T) {
	for text, want := range refusals {
		if _, err := parse(t, "a.ml", text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestLimitOnNesting(t *testing.T) {
	if _, err := Parse("a.ml", []byte("let x = "+strings.Repeat("(", 20_000_000))); err == nil || !strings.Contains(err.Error(), "limit on nesting") {
		t.Errorf("got %v", err)
	}
}

// FuzzParse checks that any bytes give a tree whose places are sound, or an error that can be shown.
func FuzzParse(f *testing.F) {
	for text := range sameAs {
		f.Add(text, false)
	}
	for text := range refusals {
		f.Add(text, false)
	}
	f.Add("open A val x : 'a t module M : S with type t := u module F (X : S) : module type of N include T", true)
	f.Fuzz(func(t *testing.T, text string, signature bool) {
		path := "a.ml"
		if signature {
			path += "i"
		}
		if _, err := parse(t, path, text); err != nil && !strings.HasPrefix(err.Error(), `File "`) {
			t.Errorf("an error has no place: %v", err)
		}
	})
}
