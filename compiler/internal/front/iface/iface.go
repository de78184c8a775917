// Package iface stores a unit's signature for the units that use it.
//
//	signature  ⇒ Export ⇒  Interface  ⇒ Encode ⇒  bytes  ⇒ Decode ⇒  Interface  ⇒ Loader ⇒  path
//
// The tables are numbered in the order of a walk over the signature, and equal
// types are stored once. So the bytes depend on the signature alone, and not on
// comments, on function bodies or on how inference came by a type.
package iface

import (
	"fmt"
	"io"

	"rules_ml/compiler/internal/envelope"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/pb"
)

// Kind is the kind of an encoded interface's envelope.
const Kind = "signature"

// Interface is a unit's signature. It never changes, and goroutines may share it.
type Interface struct {
	tables  *pb.Interface
	encoded []byte
}

// Name returns the unit's name.
func (i *Interface) Name() string { return i.tables.Name }

// Encode returns the bytes of i, which the caller must not change.
func Encode(i *Interface) []byte { return i.encoded }

// Decode reads what Encode gave.
func Decode(data []byte) (*Interface, error) {
	tables := &pb.Interface{}
	if err := envelope.Open(data, Kind, tables); err != nil {
		return nil, err
	}
	if !(validator{tables}).valid() {
		return nil, envelope.ErrCorrupt
	}
	return &Interface{tables, data}, nil
}

// Print writes i as an .mli file would.
func Print(w io.Writer, i *Interface) error {
	loader := NewLoader(types.NewUniverse(), func(name string) *Interface {
		if name == i.Name() {
			return i
		}
		return nil
	})
	for _, item := range loader.Unit(i.Name()).Signature().Items() {
		if _, err := fmt.Fprintln(w, types.Item(item)); err != nil {
			return err
		}
	}
	return nil
}
