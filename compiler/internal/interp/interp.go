// Package interp gives the six functional IRs their meaning, by running them
// (Dargaye, sections 2.2.3, 3.1, 5.1, 6.3 and 6.4).
//
// The IRs are one tree, so they have one machine. It translates each function,
// at its first call, to instructions over a stack of its own: a tail call takes
// no space, and the depth of recursion does not depend on Go's stack.
//
// The machine checks what compiled code assumes. It is stuck when an operand
// has the wrong shape, a field is out of range or a variable does not hold its
// kind; and, in Fminor, when a variable is used that was no root at a node
// that may collect.
package interp

import (
	"errors"
	"fmt"
	"io"
	"runtime"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

// Config is the world in which a program runs.
type Config struct {
	Machine layout.Machine
	// Stdin is empty if nil. Stdout and Stderr discard if nil.
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// Args starts with the program's name. Env holds "NAME=value" strings.
	Args, Env []string
	// Dir is the first working directory; if empty, the process's. The program
	// never changes that of the process.
	Dir string
	// StackBytes bounds the machine's own stack, past which Stack_overflow is
	// raised. Zero means DefaultStackBytes.
	StackBytes int64
	// Fuel, if positive, bounds the number of calls and turns of loops.
	Fuel int64
	// Meter, if set, is filled in by a run of Fminor. The other IRs do not say what is alive.
	Meter *Meter
}

// DefaultStackBytes allows a simple recursion to go several million deep.
const DefaultStackBytes = 512 << 20

// ErrFuel is the error of a program that has used all of Config.Fuel.
var ErrFuel = errors.New("out of fuel")

// StuckError is the error of a program to which no rule applies.
type StuckError struct {
	// Function names the Def or Func that was running.
	Function string
	Reason   string
}

func (e *StuckError) Error() string { return fmt.Sprintf("stuck in %s: %s", e.Function, e.Reason) }

// Run runs a program and returns its exit code. The units must have passed
// their IR's checker, and are not changed.
//
// The program starts at Main, or from Fml on at layout.MainSymbol. If no unit
// has one, the units are initialised in order, and then ended through
// Stdlib__Program if that is among them.
func Run(ir chain.IR, units []*term.Unit, config Config) (exit int, err error) {
	m := newMachine(ir, units, config)
	defer m.system.End()
	if ir == chain.Fminor && config.Meter != nil {
		m.meter = config.Meter
		defer m.endLives()
	}
	err = m.guard(func() { m.run(m.start()) })
	return m.exit, err
}

// halt is the panic that ends a run; err is nil if the program exited.
type halt struct{ err error }

// stuckReason is the panic of an operation that has no rule.
type stuckReason string

func stuck(format string, args ...any) stuckReason { return stuckReason(fmt.Sprintf(format, args...)) }

// guard turns the ways in which f can end into an error. Fields and bytes live
// in Go slices, so an unchecked access out of range shows as a runtime.Error.
func (m *machine) guard(f func()) (err error) {
	defer func() {
		where := "the program's start"
		if m.fn != nil {
			where = m.fn.name
		}
		switch r := recover().(type) {
		case nil:
		case halt:
			err = r.err
		case stuckReason:
			err = &StuckError{where, string(r)}
		case runtime.Error:
			err = &StuckError{where, "an unchecked access failed (" + r.Error() + ")"}
		default:
			panic(r)
		}
	}()
	f()
	return nil
}
