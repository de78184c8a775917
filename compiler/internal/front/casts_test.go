package front

import (
	"slices"
	"testing"

	"rules_ml/compiler/internal/front/external"
	"rules_ml/compiler/internal/front/iface"
	"rules_ml/compiler/internal/front/modtype"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/naming"
)

func TestWhatCountsAsACast(t *testing.T) {
	const id = `external id : 'a -> 'b = "%identity"`
	for text, want := range map[string]bool{
		`let f x = Obj.magic x`:                                                                     true,
		`let f g = Obj.magic g 1`:                                                                   true,
		`let f = Obj.repr`:                                                                          true,
		`let f x = x |> Obj.obj`:                                                                    true,
		`let f env = Parsing.peek_val env 0`:                                                        true,
		`let f s = Marshal.from_string s 0`:                                                         true,
		`let f channel = input_value channel`:                                                       true,
		`let f cell = Stdlib__Thunk.force cell`:                                                     true,
		`module M : sig val magic : 'a -> 'b end = Obj`:                                             true,
		`module F (X : sig ` + id + ` end) = struct let f = X.id end`:                               true,
		`module M = struct include Obj end let f x = M.magic x`:                                     true,
		`external f : 'a -> 'b = "%opaque" let g = f`:                                               true,
		`external f : 'a -> int = "%identity" let g = f`:                                            true,
		`external f : ('a -> 'b) -> 'c -> 'b = "%apply" let g h = f h 1`:                            true,
		`external f : 'c -> ('a -> 'b) -> 'b = "%revapply" let g h = f 1 h`:                         true,
		`external f : 'a * 'b -> 'b = "%field0" let g = f`:                                          true,
		`external f : 'a ref -> 'b -> unit = "%setfield0" let g = f`:                                true,
		`external f : 'a -> 'b ref = "%makemutable" let g = f`:                                      true,
		`external f : 'a array -> int -> 'b = "%array_safe_get" let g = f`:                          true,
		`external f : 'a array -> int -> 'b -> unit = "%array_unsafe_set" let g = f`:                true,
		`external f : 'a Lazy.t -> 'b = "%lazy_force" let g = f`:                                    true,
		`external f : 'a -> 'b = "%ignore" let g = f`:                                               true,
		`external f : int -> int -> float = "%addint" let g = f`:                                    true,
		`external f : int64 -> int32 = "%int64_neg" let g = f`:                                      true,
		`external f : float = "%loc_LINE" let g = f`:                                                true,
		`external f : 'a -> int -> 'a = "%obj_field" let g = f`:                                     true,
		`type r = { mutable x : float } external f : r -> float = "%field0" let g = f`:              true,
		`type r = { mutable x : 'a. 'a list } external f : 'a list -> r = "%makemutable" let g = f`: true,
		`type float external f : int -> float = "%floatofint" let g = f`:                            true,
		`type void = | external f : int -> void = "%identity" let g = f`:                            true,

		id: false,
		`type _ t = F : float t let f (type a) (w : a t) (x : a) = match w with F -> x +. 1.`: false,
		`external f : 'a list -> 'a list = "%opaque" let g = f`:                               false,
		`type t = A | B external code : t -> int = "%identity" let g = code`:                  false,
		`type m = private float external f : m -> float = "%identity" let g = f`:              false,
		`external f : at:float array -> int -> float = "%array_safe_get" let g = f`:           false,
		`let f a r = r := Array.unsafe_get a (fst !r); Printf.printf "%d" __LINE__`:           false,
	} {
		if got := compile(t, config(t), "a.ml", text)[0].Code.Casts; got != want {
			t.Errorf("%s: Casts is %v", text, got)
		}
	}
}

// eachLibraryValue visits the values that a program can reach from Stdlib.
func eachLibraryValue(t *testing.T, visit func(*types.Path)) {
	c := config(t)
	loader := iface.NewLoader(types.NewUniverse(), func(name string) *iface.Interface {
		dep, _ := c.Lookup(name)
		return dep.Interface
	})
	var walk func(module *types.Path)
	walk = func(module *types.Path) {
		if module.Signature() == nil {
			modtype.EachValue(module.ModuleType(), visit)
			return
		}
		for _, item := range module.Signature().Items() {
			switch child := module.Child(item.Space, item.Name); item.Space {
			case types.ValueName:
				visit(child)
			case types.ModuleName:
				walk(child.Canonical())
			}
		}
	}
	walk(loader.Unit(naming.Stdlib))
}

// A false alarm would cost speed in each program that uses the value.
func TestOnlyObjHasExternalsThatCast(t *testing.T) {
	seen := 0
	eachLibraryValue(t, func(p *types.Path) {
		if v := p.Value(); v.Primitive != "" && external.Casts(v) {
			if seen++; p.Root().Name != naming.LibraryUnit("Obj") {
				t.Errorf("%s lacks its true type in package external", types.PathName(p))
			}
		}
	})
	if seen == 0 {
		t.Error("Obj was not reached")
	}
}

// A function whose result has any type that its caller likes either casts or never returns.
func TestTheLibraryHasNoOtherWayToCast(t *testing.T) {
	var unexplained []string
	eachLibraryValue(t, func(p *types.Path) {
		var params []*types.Type
		result := types.Expand(p.Value().Type)
		for ; result.Kind == types.Arrow; result = types.Expand(result.Args[1]) {
			params = append(params, result.Args[0])
		}
		free := result.Kind == types.Var && !slices.Contains(types.Vars(params...), result)
		if free && p.Value().Primitive == "" && !external.GlobalCasts(naming.Member(p.Root().Name, p.Name)) {
			unexplained = append(unexplained, p.Name)
		}
	})
	slices.Sort(unexplained)
	if neverReturn := []string{"exit", "failwith", "invalid_arg", "raise_with_backtrace"}; !slices.Equal(slices.Compact(unexplained), neverReturn) {
		t.Errorf("got %v, want %v", unexplained, neverReturn)
	}
}
