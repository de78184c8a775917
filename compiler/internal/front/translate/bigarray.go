package translate

import (
	"slices"

	"rules_ml/compiler/internal/front/external"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/term"
)

// onBigarray chooses the library's functions by the array's type.
//
//	a.{i, j} <- x   ⇒   Elements.set_float64 a (Elements.place2_c_layout a i j) x
func onBigarray(access external.Access) builtin {
	arity := 1 + access.Indices
	if access.Writes {
		arity++
	}
	function := func(name string) *term.Term { return term.NewGlobal(naming.Member(naming.Elements, name)) }
	return builtin{arity: arity, forwards: func(operation) bool { return access.Function == "" }, expand: func(u operation) *term.Term {
		if access.Function != "" {
			return applied(function(access.Function), u.args...)
		}
		place, transfer, known := access.Functions(u.parameter(0))
		if known { // ocamlopt then takes the array first.
			u.args[0] = u.hold(u.args[0]).term()
		}
		var array atom
		for i, arg := range slices.Backward(u.args) {
			array = u.hold(arg)
			u.args[i] = array.term()
		}
		at := applied(function(place), u.args[:1+access.Indices]...)
		return applied(function(transfer), append([]*term.Term{array.term(), at}, u.args[1+access.Indices:]...)...)
	}}
}
