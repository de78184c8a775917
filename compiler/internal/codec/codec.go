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
	"rules_ml/compiler/internal/ir/eml"
	"rules_ml/compiler/internal/ir/fminor"
	"rules_ml/compiler/internal/ir/fml"
	"rules_ml/compiler/internal/ir/mon"
	"rules_ml/compiler/internal/ir/nml"
	"rules_ml/compiler/internal/ir/numbered"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/proto/pb"
)

// IR names a language of the chain. It is also the kind of its files.
type IR string

// The IRs that have an encoding.
const (
	Eml      IR = "eml"
	Numbered IR = "numbered"
	Nml      IR = "nml"
	Fml      IR = "fml"
	Mon      IR = "mon"
	Fminor   IR = "fminor"
	Cminor   IR = "cminor"
)

// Check runs the checker of one of the six functional IRs.
func (ir IR) Check(u *term.Unit) error {
	switch ir {
	case Eml:
		return eml.Check(u)
	case Numbered:
		return numbered.Check(u)
	case Nml:
		return nml.Check(u)
	case Fml:
		return fml.Check(u)
	case Mon:
		return mon.Check(u)
	case Fminor:
		return fminor.Check(u)
	}
	return ir.notFunctional()
}

func (ir IR) notFunctional() error { return fmt.Errorf("%s is not a functional IR", ir) }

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
		return nil, ir.notFunctional()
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
		return nil, ir.notFunctional()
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
