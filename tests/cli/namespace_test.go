package cli

import (
	"testing"

	"rules_ml/tests/harness"
)

func TestNamespacesAreAsDuneWrapsLibraries(t *testing.T) {
	const util = `exception E
		module M = struct exception F of int end
		module G (X : sig end) = struct exception H end
		let f () = __MODULE__ ^ " " ^ __FUNCTION__`
	f := newFolder(t, "foo/util.ml", util, "bar/util.ml", util,
		"bar/bar.ml", `module Util = Util exception Top let f () = __MODULE__ ^ " " ^ __FUNCTION__`,
		"main.ml", `module A = Foo.Util.G (struct end) module B = Bar.Util.G (struct end)
		let () = List.iter (fun e -> print_endline (Printexc.to_string e)) [Foo.Util.E; Foo.Util.M.F 1; A.H; Bar.Util.E; Bar.Util.M.F 1; B.H; Bar.Top]
		let () = List.iter print_endline [Foo.Util.f (); Bar.Util.f (); Bar.f ()]`)
	// From dune 2.9 and OCaml 4.13.
	const want = "Foo.Util.E\nFoo.Util.M.F(1)\nFoo.Util.G(X).H\nBar__Util.E\nBar__Util.M.F(1)\nBar__Util.G(X).H\nBar.Top\n" +
		"Foo__Util Foo__Util.f\nBar__Util Bar__Util.f\nBar Bar.f\n"
	for _, mode := range []string{"-O0", "-O2", "-O0 -g --target=amd64"} {
		f.must(harness.Difference("the output at "+mode, f.line("run main.ml --namespace=Foo foo/util.ml --namespace=Bar bar/bar.ml bar/util.ml", mode), want))
	}
}
