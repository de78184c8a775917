package pipeline

import (
	"fmt"
	"io"

	"rules_ml/compiler/internal/backend"
	"rules_ml/compiler/internal/backend/asm"
	"rules_ml/compiler/internal/cam"
	"rules_ml/compiler/internal/codec"
	"rules_ml/compiler/internal/envelope"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/term"
)

// Unit is a module or a whole program, somewhere along the chain. IR says which
// of the other fields is set.
type Unit struct {
	IR       chain.IR
	Term     *term.Unit
	Cminor   *cminor.Unit
	Assembly *Assembly
	CAM      *cam.Unit
	// madeBy is the pass that gave the unit, unless it came from a file.
	madeBy *Pass
	// earlier holds the IRs that it has been in, while Options.Prove has yet to see them.
	earlier []Stored
	// objection is what a validator found, which waits for the verdict of Options.Prove.
	objection error
	// placement is set in the toolchain's own units.
	placement backend.Options
}

// Assembly is the text of one object file.
type Assembly struct {
	Name string
	Text []byte
	// Marks tells where the data lie, and the origins of the instructions if they were followed.
	Marks []asm.Mark
}

// Name returns the unit's name.
func (u *Unit) Name() string {
	switch u.IR {
	case chain.Asm:
		return u.Assembly.Name
	case chain.CAM:
		return u.CAM.Name
	case chain.Cminor:
		return u.Cminor.Name
	default:
		return u.Term.Name
	}
}

// Decode reads and checks the file of any IR.
func Decode(data []byte) (*Unit, error) {
	file, err := envelope.Read(data)
	if err != nil {
		return nil, err
	}
	if !chain.IR(file.Kind).Info().Stored {
		return nil, fmt.Errorf("the file holds %s, where an IR is expected", file.Kind)
	}
	return Expect(chain.IR(file.Kind))(data)
}

// Encode gives the file that holds u.
func (u *Unit) Encode() ([]byte, error) {
	switch u.IR {
	case chain.Asm:
		return u.Assembly.Text, nil
	case chain.Cminor:
		return codec.EncodeCminor(u.Cminor)
	default:
		return codec.Encode(u.IR, u.Term)
	}
}

// Encode gives the file that holds u, with its names and positions in a debug build.
func (o *Options) Encode(u *Unit) ([]byte, error) {
	if o.Debug && u.Term != nil {
		return codec.EncodeWithDebug(u.IR, u.Term)
	}
	return u.Encode()
}

// Print writes u for people to read.
func (u *Unit) Print(w io.Writer) error {
	switch u.IR {
	case chain.Asm:
		_, err := w.Write(u.Assembly.Text)
		return err
	case chain.Cminor:
		return cminor.Print(w, u.Cminor)
	case chain.CAM:
		return cam.Print(w, u.CAM)
	default:
		return term.Print(w, u.Term)
	}
}

func (u *Unit) check() error {
	if u.IR == chain.Cminor {
		return cminor.Check(u.Cminor)
	}
	return u.IR.Check(u.Term)
}

// Terms returns the trees of units of the functional IRs.
func Terms(units []*Unit) []*term.Unit {
	terms := make([]*term.Unit, len(units))
	for i, u := range units {
		terms[i] = u.Term
	}
	return terms
}

// Expect returns a Decode that refuses all IRs but one.
func Expect(ir chain.IR) func([]byte) (*Unit, error) {
	return func(data []byte) (u *Unit, err error) {
		u = &Unit{IR: ir}
		if ir == chain.Cminor {
			u.Cminor, err = codec.DecodeCminor(data)
		} else {
			u.Term, err = codec.Decode(ir, data)
		}
		return u, err
	}
}
