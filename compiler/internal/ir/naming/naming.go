// Package naming makes the names of units, globals and functions, and is the only
// code that takes them apart. Their structure is part of the stored format: one
// action finds another's definitions by name alone.
//
//	Queens, Stdlib__List     a module's unit; one of the standard library
//	Foo__Util                the module Util of the namespace Foo
//	#Program                 a unit that no source has
//	Queens.Board.safe        an exported value
//	Queens.#3                a private one
//	Queens.solve@12          what the optimiser derived from a value
//	Queens.solve@cps         its worker in continuation-passing style
//	Queens.solve.2           the second function or constant lifted out of it
//	Queens.solve..cell       data that belongs to it
//
// No unit's name has a dot. No name in a source is a number, or a '#' or an '@'
// and then a number; so the suffixes are unambiguous, even after an operator.
package naming

import (
	"strconv"
	"strings"
)

// The units that no source has.
const (
	// Program starts the program, and when optimising is all of it.
	Program = "#Program"
	// Runtime holds the collector and the primitives, with Apply.
	Runtime = "#Runtime"
	// Apply holds the code for closures that are given too few or too many arguments.
	Apply = "#Apply"
	// LibraryCode holds the code of all the standard library's units.
	LibraryCode = "#Stdlib"
)

// Stdlib is the standard library's main unit, which every source opens.
const Stdlib = "Stdlib"

const (
	wrapper       = "__"
	libraryPrefix = Stdlib + wrapper
)

// The standard library's globals that the compiler calls.
const (
	// Finish ends a program, and Fatal reports an exception that escapes it.
	Finish = libraryPrefix + "Program.finish"
	Fatal  = libraryPrefix + "Program.fatal"
	// Share tells the runtime of a program with C how to do those two.
	Share = libraryPrefix + "Program.share"
	// Force gives the value of a lazy one.
	Force = libraryPrefix + "Thunk.force"
	// Absent, given its name, stands for a later function of a signature that a module lacks.
	Absent = libraryPrefix + "Base_prim.absent"
	// Objects is the unit whose functions lay out, make and call objects.
	Objects = libraryPrefix + "Objects"
	// FormatBasics is the unit that declares the trees of formats. FormatTree gives the tree
	// of a format, and the unit FormatText makes the format of a tree.
	FormatBasics = libraryPrefix + "CamlinternalFormatBasics"
	FormatTree   = libraryPrefix + "Format_tree.of_format"
	FormatText   = libraryPrefix + "Format_text"
	// Elements is the unit whose functions find, read and write the elements of bigarrays.
	Elements = libraryPrefix + "Elements"
)

// Primitives lists the units that have those primitives of OCaml which the IRs lack.
var Primitives = []string{
	libraryPrefix + "Primitives", libraryPrefix + "Primitives_system", libraryPrefix + "Primitives_backtrace", libraryPrefix + "Primitives_bigarray",
}

// CheckedInt names the standard library's function for an operation that raises if it overflows.
func CheckedInt(operation string) string { return Member(libraryPrefix+"Checked_int", operation) }

// Wrapped names the unit of a module in a namespace, which may be empty, as dune does.
// The module that is named as the namespace is its main one.
func Wrapped(namespace, module string) string {
	if namespace == "" || module == namespace {
		return module
	}
	return namespace + wrapper + module
}

// Unwrapped undoes Wrapped. A file that is called foo__Util.ml counts as one of Foo.
func Unwrapped(unit string) (namespace, module string) {
	for i := 1; i+len(wrapper) < len(unit); i++ {
		if rest, found := strings.CutPrefix(unit[i:], wrapper); found && 'A' <= rest[0] && rest[0] <= 'Z' {
			return unit[:i], rest
		}
	}
	return "", unit
}

// LibraryUnit names the unit of a module of the standard library.
func LibraryUnit(module string) string { return Wrapped(Stdlib, module) }

// ModuleOf undoes LibraryUnit, and leaves the name of any other unit as it is.
func ModuleOf(unit string) string { return strings.TrimPrefix(unit, libraryPrefix) }

// InLibrary reports whether a unit is the standard library's. The front end lets no other have such a name.
func InLibrary(unit string) bool { return unit == Stdlib || strings.HasPrefix(unit, libraryPrefix) }

// OpensStdlib reports whether a module of the standard library opens Stdlib. Those that Stdlib is made of cannot.
func OpensStdlib(module string) bool { return module != Stdlib && !strings.HasPrefix(module, "Base_") }

// PathOfUnit gives the path by which a program reaches a unit, such as Stdlib.List.
func PathOfUnit(unit string) string {
	if namespace, module := Unwrapped(unit); namespace != "" {
		return Member(namespace, module)
	}
	return unit
}

// Member names a field of a unit or of a structure.
func Member(parent, field string) string { return parent + "." + field }

// Extension names the constructor of an exception, which may be spelt like a module beside it.
func Extension(parent, constructor string) string { return Member(parent, constructor) + "!" }

// Class names a class, which may be spelt like a value beside it.
func Class(parent, class string) string { return Member(parent, class) + "!" }

// EndsIn reports whether name is a Member that is called field.
func EndsIn(name, field string) bool { return strings.HasSuffix(name, Member("", field)) }

// UnitOf returns the name of the unit in which a global was first defined.
func UnitOf(global string) string {
	unit, _, _ := strings.Cut(global, ".")
	return unit
}

// Private names the nth Def of a unit, if it is not exported.
func Private(unit string, n int) string { return Internal(unit, strconv.Itoa(n)) }

// Hidden gives a private name in place of one that need not be. No Def of the source has the number that it starts with.
func Hidden(name string) string {
	unit, rest, _ := strings.Cut(name, ".")
	return Internal(unit, "00_"+rest)
}

// IsPrivate reports whether Private made name, or the name from which it comes.
func IsPrivate(name string) bool {
	role, found := strings.CutPrefix(name, Internal(UnitOf(name), ""))
	return found && role != "" && isDigit(rune(role[0]))
}

// Internal names something that the compiler adds to a unit.
func Internal(unit, role string) string { return Member(unit, "#"+role) }

// IsInternal reports whether Private or Internal made name.
func IsInternal(name string) bool {
	role, found := strings.CutPrefix(name, Internal(UnitOf(name), ""))
	// An operator may begin with '#', but has no letter or digit.
	return found && role != "" && (isDigit(rune(role[0])) || 'a' <= role[0] && role[0] <= 'z')
}

// Init names the Func that evaluates a unit's Defs, from Fml on.
func Init(unit string) string { return Internal(unit, "init") }

// Derived names a Def that is made from the Def origin, which may itself be
// Derived. Distinct arguments give distinct names.
func Derived(origin string, n int) string { return origin + "@" + strconv.Itoa(n) }

// Origin undoes Derived, as often as it was done.
func Origin(name string) string {
	for found := true; found; {
		name, found = cutNumber(name, "@")
	}
	return name
}

// Worker names the form of a function that takes a continuation.
func Worker(def string) string { return def + "@cps" }

// Lifted names the nth function or constant that is lifted out of a Def.
func Lifted(owner string, n int) string { return Member(owner, strconv.Itoa(n)) }

// Owner undoes Lifted, and reports whether there was anything to undo.
func Owner(name string) (owner string, lifted bool) { return cutNumber(name, ".") }

// Root undoes both Derived and Lifted.
func Root(name string) string {
	for found := true; found; {
		name, found = Owner(Origin(name))
	}
	return name
}

const dataSeparator = ".."

// Cell names the word that holds a global which is computed when the program starts.
func Cell(global string) string { return global + dataSeparator + "cell" }

// Data names the block of a global that is static.
func Data(global string) string { return global + dataSeparator + "data" }

// Entries names the entry table of a function's closures.
func Entries(function string) string { return function + dataSeparator + "entries" }

// Anonymous names the nth block of a unit that belongs to no global.
func Anonymous(unit string, n int) string { return unit + dataSeparator + strconv.Itoa(n) }

const (
	cFunctionPrefix = "#C."
	cStubPrefix     = "to_c.."
)

// CFunction names a function of C, until the objects of ML are joined. So it is never taken for one of the runtime.
func CFunction(name string) string { return cFunctionPrefix + name }

// CStub names the nth thing that a unit has for its calls of C.
func CStub(name string, n int) string { return Member(cStubPrefix+name, strconv.Itoa(n)) }

// LeadsToC reports whether CFunction or CStub made name.
func LeadsToC(name string) bool {
	return strings.HasPrefix(name, cFunctionPrefix) || strings.HasPrefix(name, cStubPrefix)
}

// Float names the datum that holds a float constant in a unit's code.
func Float(bits int64) string { return Member("#float", strconv.FormatUint(uint64(bits), 16)) }

// Holder undoes Cell, Data and Entries, and reports whether one of them gave name.
func Holder(name string) (global string, found bool) {
	for _, suffix := range []string{Cell(""), Data(""), Entries("")} {
		if global, found = strings.CutSuffix(name, suffix); found {
			return global, true
		}
	}
	return name, false
}

// MayBeData reports whether Cell, Data, Entries or Anonymous might give name.
func MayBeData(name string) bool { return strings.Contains(name, dataSeparator) }

// cutNumber removes a separator and a number from the end of name.
func cutNumber(name, separator string) (before string, found bool) {
	stem := strings.TrimRightFunc(name, isDigit)
	if before, found = strings.CutSuffix(stem, separator); found && stem != name {
		return before, true
	}
	return name, false
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }
