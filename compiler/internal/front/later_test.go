package front

import "testing"

// Old is a library whose value fresh came after OCaml 4.13.
func withLater(t *testing.T) Config {
	c := config(t)
	c.Later = map[string]string{"Old": "fresh"}
	old := compile(t, c, "old.ml", "let plain x = x + 1 let fresh x = x + 2 module type S = sig val plain : int -> int val fresh : int -> int end")
	return config(t, Dependency{Interface: old[0].Interface})
}

func TestAModuleTypeKeepsTheLaterValuesThatItsModuleHas(t *testing.T) {
	compile(t, withLater(t), "a.mli", "include module type of Old", "a.ml", "include Old", "b.ml", "let n = A.fresh 1")
	compile(t, withLater(t), "a.ml", "module F (X : module type of Old) = struct let n = X.fresh 1 end module M = F (Old)")
}

func TestAModuleNeedNotHaveALaterValue(t *testing.T) {
	const own = "struct let plain x = x end"
	compile(t, withLater(t), "a.ml", "module F (X : Old.S) = struct let n = X.plain 1 end module M = F ("+own+")")
	for _, parts := range [][]string{
		{"a.ml", "module M : Old.S = " + own + " let n = M.plain 1 + M.fresh 1"},
		{"a.ml", "module M : Old.S = struct let plain x = x let fresh = 0.5 end let n = M.fresh"},
		{"a.ml", "module F : functor () -> sig module N : Old.S end = functor () -> struct module N = " + own + " end module M = F () let n = M.N.fresh"},
		{"a.mli", "module M : Old.S", "a.ml", "module M = " + own, "b.ml", "let n = A.M.plain 1 + A.M.fresh 1"},
	} {
		refuses(t, withLater(t), "Unbound value", parts...)
	}
}
