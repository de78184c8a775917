// Package chain lists the IRs, in the order in which the passes make them. No
// other Go code does; package pipeline has the passes between them.
//
//	eml ⇒ numbered ⇒ nml ⇒ fml ⇒ mon ⇒ fminor ⇒ cminor ⇒ asm
//	eml ⇒ cam
package chain

import (
	"fmt"
	"slices"

	"rules_ml/compiler/internal/ir/eml"
	"rules_ml/compiler/internal/ir/fminor"
	"rules_ml/compiler/internal/ir/fml"
	"rules_ml/compiler/internal/ir/mon"
	"rules_ml/compiler/internal/ir/nml"
	"rules_ml/compiler/internal/ir/numbered"
	"rules_ml/compiler/internal/ir/term"
)

// IR names a language. The name is that of --ir, of its output group, and of the kind of its files.
type IR string

// The languages.
const (
	Eml      IR = "eml"
	Numbered IR = "numbered"
	Nml      IR = "nml"
	Fml      IR = "fml"
	Mon      IR = "mon"
	Fminor   IR = "fminor"
	Cminor   IR = "cminor"
	Asm      IR = "asm"
	CAM      IR = "cam"
)

// Info is a row of the table.
type Info struct {
	IR IR
	// Title is how prose spells the name, and About says what is new in the language.
	Title, About string
	// Stored says that it has a schema, and Interpreted that it has an interpreter.
	Stored, Interpreted bool
	// Aside says that it is no link of the chain: no pass reads it.
	Aside bool
	// check is the checker of a language whose units are a term.Unit.
	check func(*term.Unit) error
}

var table = []Info{
	{IR: Eml, Title: "εML", About: "no patterns or modules; de Bruijn indices", Stored: true, Interpreted: true, check: eml.Check},
	{IR: Numbered, Title: "εML#", About: "numbered constructors", Stored: true, Interpreted: true, check: numbered.Check},
	{IR: Nml, Title: "nML", About: "functions of several arguments", Stored: true, Interpreted: true, check: nml.Check},
	{IR: Fml, Title: "Fml", About: "closures and direct calls", Stored: true, Interpreted: true, check: fml.Check},
	{IR: Mon, Title: "Mon", About: "named results", Stored: true, Interpreted: true, check: mon.Check},
	{IR: Fminor, Title: "Fminor", About: "explicit roots", Stored: true, Interpreted: true, check: fminor.Check},
	{IR: Cminor, Title: "Cminor", About: "words and allocation", Stored: true, Interpreted: true},
	{IR: Asm, Title: "Assembly", About: "registers and frames"},
	{IR: CAM, Title: "CAM", About: "the other route from εML", Interpreted: true, Aside: true},
}

// Parts of the table, each in its order.
var (
	All         = those(func(Info) bool { return true })
	Links       = those(func(i Info) bool { return !i.Aside })
	Stored      = those(func(i Info) bool { return i.Stored })
	Interpreted = those(func(i Info) bool { return i.Interpreted })
)

func those(wanted func(Info) bool) (irs []IR) {
	for _, row := range table {
		if wanted(row) {
			irs = append(irs, row.IR)
		}
	}
	return slices.Clip(irs)
}

// Info gives the row of ir, which is zero if there is no such language.
func (ir IR) Info() Info {
	if i := slices.Index(All, ir); i >= 0 {
		return table[i]
	}
	return Info{}
}

// Before reports whether ir comes earlier in the chain than other. A language
// that is Aside branches off at the start, so it is before every link.
func (ir IR) Before(other IR) bool { return slices.Index(Links, ir) < slices.Index(Links, other) }

// Check runs the checker of one of the six functional IRs.
func (ir IR) Check(u *term.Unit) error {
	if check := ir.Info().check; check != nil {
		return check(u)
	}
	return fmt.Errorf("%s is not a functional IR", ir)
}
