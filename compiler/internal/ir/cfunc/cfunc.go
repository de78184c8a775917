// Package cfunc describes a function of C that a program calls. The IRs and the
// interfaces hold a description as its text:
//
//	external hypot : float -> float -> float = "hypot_byte" "hypot" [@@unboxed] [@@noalloc]   ⇒   hypot(ff)f noalloc
package cfunc

import (
	"regexp"
	"strings"

	"rules_ml/compiler/internal/ir/prim"
)

// Passing is the way in which C takes an argument or gives a result.
type Passing byte

// The ways, each as its letter.
const (
	Value    Passing = 'v'
	Untagged Passing = 'n' // an int, as an intnat
	Float    Passing = 'f'
	Int32    Passing = 'i'
	Int64    Passing = 'l'
)

// Kind gives the kind of variable that holds what is so passed with no box.
func (p Passing) Kind() prim.Kind {
	return map[Passing]prim.Kind{Float: prim.Float, Int32: prim.Int32, Int64: prim.Int64}[p]
}

// Func is a description.
type Func struct {
	Name   string
	Params []Passing
	Result Passing
	// NoAlloc is set if it neither allocates, raises nor calls back.
	NoAlloc bool
	// Raw is set, in Cminor only, if the call has the kinds of RawKinds. Else it takes and gives ML values.
	Raw bool
}

const name = `[A-Za-z_][A-Za-z0-9_]*`

var (
	identifier  = regexp.MustCompile(`^` + name + `$`)
	description = regexp.MustCompile(`^(` + name + `)\(([vnfil]+)\)([vnfil])( noalloc)?( raw)?$`)
)

// IsIdentifier reports whether C can define that name.
func IsIdentifier(name string) bool { return identifier.MatchString(name) }

// Parse undoes String. It fails if the name is no identifier.
func Parse(text string) (f Func, ok bool) {
	parts := description.FindStringSubmatch(text)
	if parts == nil {
		return f, false
	}
	return Func{Name: parts[1], Params: []Passing(parts[2]), Result: Passing(parts[3][0]), NoAlloc: parts[4] != "", Raw: parts[5] != ""}, true
}

func (f Func) String() string {
	var text strings.Builder
	text.WriteString(f.Name + "(" + string(f.Params) + ")" + string(f.Result))
	if f.NoAlloc {
		text.WriteString(" noalloc")
	}
	if f.Raw {
		text.WriteString(" raw")
	}
	return text.String()
}

// RawKinds gives the immediate with which prim.CCall passes f's unboxed numbers with no box.
func (f Func) RawKinds() int {
	kinds := []prim.Kind{f.Result.Kind()}
	for _, p := range f.Params {
		kinds = append(kinds, p.Kind())
	}
	return prim.PackKinds(kinds)
}
