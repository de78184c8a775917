package source

import (
	"strings"
	"testing"
)

func TestRequires(t *testing.T) {
	for text, want := range map[string]string{
		"Require A.": ":A",
		"\ufeffRequire Import A.B\r\n\tC'.\r\nRequire Export É_1.":    ":A.B :C' :É_1",
		"From P.Q Require Import A B. Require C.":                     "P.Q:A P.Q:B :C",
		"Require Import -(notations, hints) A(x, T(..)) B.":           ":A :B",
		`(* Require A. (* " *) " *) Require B. *) Require(**)C.`:      ":C",
		`Definition s := "a"". Require A. (*". Require B.`:            ":B",
		"Goal True. - { Time #[local] Require A. } Check Required.":   ":A",
		`Notation "[ x ; .. ; y ]" := (cons x .. nil ..). Require A.`: ":A",
		"Require Import A(T( .. )) B. Proof with auto... Require C.":  ":A :B :C",
		"From. Require. From P. \xff \" (*":                           "",
	} {
		var got []string
		for _, require := range Requires(text) {
			got = append(got, require.From+":"+require.Name)
			if !strings.HasPrefix(text[require.Offset:], require.Name) {
				t.Errorf("%q: %s is not at %d", text, require.Name, require.Offset)
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestMatches(t *testing.T) {
	for _, c := range []struct {
		from, name string
		near, far  bool
	}{
		{"", "P.sub.A", true, true},
		{"", "sub.A", true, false},
		{"", "ub.A", false, false},
		{"P", "A", true, true},
		{"P.sub", "A", true, true},
		{"P.sub", "sub.A", false, false},
		{"sub", "A", false, false},
	} {
		r := Require{From: c.from, Name: c.name}
		if r.Matches("P.sub.A", true) != c.near || r.Matches("P.sub.A", false) != c.far {
			t.Errorf("%+v is wrong", c)
		}
	}
}
