package cps

import (
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// A Try cannot stay around a call, which never returns. Its handler becomes a
// function on a list in the heap. Raising stays as it is, since primitives and
// the collector raise too: the exception reaches the driver, under which each
// top-level term runs, and that calls the first handler of the list.
//
// The unit that starts the program defines the list and the driver.
var (
	handlersName = naming.Internal(naming.Program, "handlers")
	driverName   = naming.Internal(naming.Program, "run")
)

func handlers() *term.Term {
	return term.NewIndexed(prim.MutableField, 0, term.NewGlobal(handlersName))
}

func setHandlers(list, rest *term.Term) *term.Term {
	return term.NewSeq(term.NewIndexed(prim.SetField, 0, term.NewGlobal(handlersName), list), rest)
}

// try converts a Try, given a continuation with a name.
//
//	let outer = !handlers in
//	handlers := (fun e -> ⟦handler⟧ k) :: outer; ⟦body⟧ (fun v -> handlers := outer; k v)
func (c *converter) try(t *term.Term, k *continuation) *term.Term {
	outer, results := &term.Var{Name: "outer"}, term.NewVars(k.results)
	handler := term.NewFun(t.Vars, c.convert(t.Last(), k))
	leave := c.then(results, func() *term.Term {
		return setHandlers(term.NewRef(outer), c.pass(k, c.direct(values(results))))
	})
	leave.intermediate = k.results == 1
	// This Try may stand in the continuation of another, whose body is not finished.
	depth, other := c.tries, c.outside[c.tries]
	c.tries, c.outside[depth] = depth+1, outer
	body := c.convert(t.Args[0], leave)
	c.tries, c.outside[depth] = depth, other
	return term.NewLet(outer, handlers(), setHandlers(term.NewBlock(0, handler, term.NewRef(outer)), body))
}

// support gives the list of handlers, and the driver. That starts with an empty
// list, so an exception that its own term does not handle goes on to whatever initialises the unit.
//
//	run start = let outer = !handlers in handlers := [];
//	  loop (f, x) = (start, fun v -> handlers := outer; v):
//	    try f x with e -> match !handlers with
//	      | [] -> handlers := outer; raise e
//	      | h :: rest -> handlers := rest; jump (h, e)
func support() []*term.Def {
	const again = 1
	ref := term.NewRef
	start, outer, f, x := &term.Var{Name: "start"}, &term.Var{Name: "outer"}, &term.Var{Name: "f"}, &term.Var{Name: "x"}
	v, e, list := &term.Var{Name: "v"}, &term.Var{Name: "e"}, &term.Var{Name: "list"}
	field := func(i int) *term.Term { return term.NewIndexed(prim.Field, i, ref(list)) }
	dispatch := term.NewLet(list, handlers(), term.NewIf(term.NewPrim(prim.IsInt, ref(list)),
		setHandlers(ref(outer), term.NewPrim(prim.Raise, ref(e))),
		setHandlers(field(1), term.NewJump(again, field(0), ref(e)))))
	initial := term.NewFun([]*term.Var{v}, setHandlers(ref(outer), ref(v)))
	loop := term.NewLoop(again, []*term.Var{f, x}, []*term.Term{ref(start), initial},
		term.NewTry(term.NewApply(ref(f), ref(x)), e, dispatch))
	return []*term.Def{
		{Name: handlersName, Label: "handlers", Exported: true, Body: &term.Term{Op: term.Block, Mutable: true, Args: []*term.Term{term.NewInt(0)}}},
		{Name: driverName, Label: "run", Exported: true, Body: term.NewFun([]*term.Var{start}, term.NewLet(outer, handlers(), setHandlers(term.NewInt(0), loop)))},
	}
}
