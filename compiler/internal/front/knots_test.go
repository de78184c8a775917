package front

import (
	"slices"
	"testing"
)

func TestACycleMayPassThroughTheTypesOfAnInterface(t *testing.T) {
	// Under the open, only the type checker can tell that A is the unit.
	for _, heading := range []string{"", "open List "} {
		var names []string
		for _, u := range compile(t, config(t), "a.mli", "type t = T val x : int", "a.ml", "type t = T let x = B.size ()",
			"b.ml", heading+"let f A.T = 1 let size () = f A.T") {
			names = append(names, u.Name)
		}
		if !slices.Equal(names, []string{"B", "A"}) {
			t.Errorf("after %q the units are %v", heading, names)
		}
	}
}

func TestNoCyclePassesThroughValuesAlone(t *testing.T) {
	const a = "val x : int"
	refuses(t, config(t), "in a cycle: A -> B -> A", "a.mli", a, "a.ml", "let x = B.y", "b.ml", "let y = A.x")
	refuses(t, config(t), "in a cycle: A -> B -> A", "a.mli", "val x : B.t", "a.ml", "let x = 1", "b.ml", "type t = int let y = A.x")
	refuses(t, config(t), "uses a value of its own", "a.mli", a, "a.ml", "let x = B.Alias.x", "b.ml", "module Alias = A")
}
