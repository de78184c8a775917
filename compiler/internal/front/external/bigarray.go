package external

import (
	"fmt"
	"strconv"
	"strings"

	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/naming"
)

// Access is one of OCaml's primitives on bigarrays, in terms of the library's unit Elements.
type Access struct {
	// Function is the one that does all of it, if the type has no say in that.
	Function string
	// Indices is how many follow the array.
	Indices           int
	Writes, Unchecked bool
	// element is the type of what is read or written.
	element string
}

var bigarrayAccesses = func() map[string]Access {
	all := map[string]Access{}
	for n := 1; n <= 3; n++ {
		all["%caml_ba_dim_"+strconv.Itoa(n)] = Access{Function: fmt.Sprint("dim", n), element: "int"}
		for _, checking := range []string{"", "unsafe_"} {
			for _, verb := range []string{"ref", "set"} {
				all["%caml_ba_"+checking+verb+"_"+strconv.Itoa(n)] = Access{"", n, verb == "set", checking != "", "'a"}
			}
		}
	}
	for bits, element := range map[string]string{"16": "int", "32": "int32", "64": "int64"} {
		for _, verb := range []string{"get", "set"} {
			for _, function := range []string{verb + bits, verb + bits + "u"} {
				all["%caml_bigstring_"+function] = Access{Function: function, Indices: 1, Writes: verb == "set", element: element}
			}
		}
	}
	return all
}()

// BigarrayAccess finds the primitive of that name.
func BigarrayAccess(primitive string) (Access, bool) {
	a, found := bigarrayAccesses[primitive]
	return a, found
}

func (a Access) trueType() string {
	text := "'a bigarray -> " + strings.Repeat("int -> ", a.Indices) + a.element
	if a.Writes {
		return text + " -> unit"
	}
	return text
}

// Functions names the two functions that serve an array of that type, which may be nil: one finds the
// element's place, and the other reads or writes there. They are general unless the type shows more.
func (a Access) Functions(array *types.Type) (place, transfer string, bothShown bool) {
	place, transfer = fmt.Sprint("place", a.Indices), "get"
	if a.Unchecked {
		place = "unsafe_" + place
	}
	if a.Writes {
		transfer = "set"
	}
	if array == nil || !isBigarray(types.Representation(array)) {
		return place, transfer, false
	}
	args := types.Representation(array).Args
	kind, kindShown := strings.CutSuffix(nameInBigarray(args[1]), "_elt")
	if kindShown {
		transfer += "_" + kind
	}
	if layout := nameInBigarray(args[2]); layout == "c_layout" || layout == "fortran_layout" {
		return place + "_" + layout, transfer, kindShown
	}
	return place, transfer, false
}

func isBigarrayUnit(p *types.Path) bool {
	return p != nil && p.Canonical().Unit && p.Canonical().Name == naming.LibraryUnit("Bigarray")
}

// isBigarray reports whether t is the type of one of Bigarray's submodules.
func isBigarray(t *types.Type) bool {
	return t.Kind == types.Con && t.Path.Parent != nil && isBigarrayUnit(t.Path.Parent.Canonical().Parent)
}

// IsFloat16 reports whether c is that constructor of Bigarray.kind, or of a copy of the type.
func IsFloat16(c *types.Constructor) bool {
	args := c.Result.Repr().Args
	return c.Name == "Float16" && len(c.Args) == 0 && len(args) == 2 && args[0].Repr().Is(types.Float) && nameInBigarray(args[1]) == "float16_elt"
}

// nameInBigarray gives the name of a type that Bigarray itself declares, or else "".
func nameInBigarray(t *types.Type) string {
	if t = types.Representation(t); t.Kind == types.Con && isBigarrayUnit(t.Path.Parent) {
		return t.Path.Name
	}
	return ""
}
