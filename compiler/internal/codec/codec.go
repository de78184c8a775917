// Package codec turns units into the files that pass between actions, and back.
//
// The encoding is flat, since protobuf limits nesting and extracted terms are
// deep, and canonical: variables are numbered by their binders, and debugging
// information is left out unless it is asked for. Decoding ends with the IR's
// checker, so a pass only ever sees a well-formed unit.
//
// Units go straight to and from the wire, so the numbers of fields here are those
// of proto/term.proto and proto/cminor.proto. Tests hold them to the generated code.
package codec

import (
	"google.golang.org/protobuf/proto"

	"rules_ml/compiler/internal/envelope"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pb"
)

// Encode gives the file of u, a unit of a functional IR.
func Encode(ir chain.IR, u *term.Unit) ([]byte, error) { return encode(ir, u, nil) }

// EncodeWithDebug gives a file that also holds u's names and positions.
func EncodeWithDebug(ir chain.IR, u *term.Unit) ([]byte, error) { return encode(ir, u, debugOf(u)) }

func encode(ir chain.IR, u *term.Unit, debug *pb.Debug) ([]byte, error) {
	e := &termEncoder{}
	e.unit(u)
	if debug != nil {
		encoded, err := proto.Marshal(debug)
		if err != nil {
			return nil, err
		}
		e.SetBytes(unitDebug, encoded)
	}
	e.Bool(unitEquations, u.Equations)
	return e.seal(ir)
}

// Decode reads and checks a file that must hold that functional IR.
func Decode(ir chain.IR, data []byte) (*term.Unit, error) {
	payload, err := envelope.OpenEncoded(data, string(ir))
	if err != nil {
		return nil, err
	}
	d := &termDecoder{decoder: newDecoder(payload)}
	u := d.unit()
	hasDebug, encoded := d.Has(unitDebug), d.Bytes(unitDebug)
	u.Equations = d.Bool(unitEquations)
	if !d.whole() {
		return nil, envelope.ErrCorrupt
	}
	if err := ir.Check(u); err != nil {
		return nil, err
	}
	if debug := (&pb.Debug{}); hasDebug && (proto.Unmarshal(encoded, debug) != nil || applyDebug(u, debug) != nil) {
		return nil, envelope.ErrCorrupt
	}
	return u, nil
}
