// Package codec turns units into the files that pass between actions, and back.
//
// The encoding is flat, since protobuf limits nesting and extracted terms are
// deep, and canonical: variables are numbered by their binders, and debugging
// information is left out unless it is asked for. Decoding ends with the IR's checker, so a pass only
// ever sees a well-formed unit.
package codec

import (
	"fmt"

	"google.golang.org/protobuf/proto"

	"rules_ml/compiler/internal/envelope"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/proto/pb"
)

// IR names a language of the chain. It is also the kind of its files.
type IR = chain.IR

// The IRs that have an encoding.
const (
	Eml      = chain.Eml
	Numbered = chain.Numbered
	Nml      = chain.Nml
	Fml      = chain.Fml
	Mon      = chain.Mon
	Fminor   = chain.Fminor
	Cminor   = chain.Cminor
)

func notFunctional(ir IR) error { return fmt.Errorf("%s is not a functional IR", ir) }

// Encode gives the file of u, a unit of a functional IR.
func Encode(ir IR, u *term.Unit) ([]byte, error) { return encode(ir, u, nil) }

// EncodeWithDebug gives a file that also holds u's names and positions.
func EncodeWithDebug(ir IR, u *term.Unit) ([]byte, error) { return encode(ir, u, debugOf(u)) }

func encode(ir IR, u *term.Unit, debug *pb.Debug) ([]byte, error) {
	e := newTermEncoder()
	unit := e.unit(u)
	unit.Debug = debug
	var m proto.Message
	switch ir {
	case Eml:
		m = &pb.Eml{Unit: unit, Types: e.types(u.Types)}
	case Numbered:
		m = &pb.Numbered{Unit: unit}
	case Nml:
		m = &pb.Nml{Unit: unit, HasMain: e.optional(u.Main)}
	case Fml:
		m = &pb.Fml{Unit: unit, Functions: e.functions(u.Funcs)}
	case Mon:
		m = &pb.Mon{Unit: unit, Functions: e.functions(u.Funcs)}
	case Fminor:
		functions := e.functions(u.Funcs)
		m = &pb.Fminor{Unit: unit, Functions: functions, Roots: e.roots}
	default:
		return nil, notFunctional(ir)
	}
	if e.unbound {
		return nil, fmt.Errorf("ill-formed %s: a variable has no binder", ir)
	}
	unit.Strings = e.strings.list
	return envelope.Seal(string(ir), m)
}

// Decode reads and checks a file that must hold that functional IR.
func Decode(ir IR, data []byte) (*term.Unit, error) {
	var m interface {
		proto.Message
		GetUnit() *pb.Unit
	}
	switch ir {
	case Eml:
		m = &pb.Eml{}
	case Numbered:
		m = &pb.Numbered{}
	case Nml:
		m = &pb.Nml{}
	case Fml:
		m = &pb.Fml{}
	case Mon:
		m = &pb.Mon{}
	case Fminor:
		m = &pb.Fminor{}
	default:
		return nil, notFunctional(ir)
	}
	if err := envelope.Open(data, string(ir), m); err != nil {
		return nil, err
	}
	d := newTermDecoder(m.GetUnit())
	if rooted, ok := m.(*pb.Fminor); ok {
		d.roots = rooted.Roots
	}
	u := d.unit(m.GetUnit())
	switch m := m.(type) {
	case *pb.Eml:
		u.Types = d.types(m.Types)
	case *pb.Nml:
		u.Main = d.optional(m.HasMain)
	case interface{ GetFunctions() []*pb.Function }:
		u.Funcs = d.functions(m.GetFunctions())
	}
	if d.bad || len(d.terms.Forms) > 0 || len(d.roots) > 0 {
		return nil, envelope.ErrCorrupt
	}
	if err := ir.Check(u); err != nil {
		return nil, err
	}
	if debug := m.GetUnit().GetDebug(); debug != nil && applyDebug(u, debug) != nil {
		return nil, envelope.ErrCorrupt
	}
	return u, nil
}
