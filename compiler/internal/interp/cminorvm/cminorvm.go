// Package cminorvm gives Cminor its meaning, by running a program together with
// its runtime, collector included (Dargaye, section 2.3).
//
// The memory model is checked. The machine is stuck on an access outside static
// data, a mapping or a live stack block, on a write to constant data, on a call
// that does not fit its callee, and on a division that is undefined. A variable
// that may be read before it is set is refused before the run.
//
// There are no frame tables here, so the program and the runtime must use root
// frames. The routines of the runtime's start-up code, and the system calls of
// 32-bit PowerPC Linux, are built in.
package cminorvm

import (
	"errors"
	"fmt"
	"time"

	"rules_ml/compiler/internal/interp"
	"rules_ml/compiler/internal/interp/process"
	"rules_ml/compiler/internal/ir/cminor"
)

// startSymbol is the runtime's entry point. It takes the address of the argument count.
const startSymbol = "runtime_start"

// Run links the units, runs them from the runtime's entry point, and returns the
// exit code. Its errors are those of interp.Run. The runtime sets the size of the
// stack, so config.StackBytes is not used.
func Run(units []*cminor.Unit, config interp.Config) (exit int, err error) {
	if config.Machine.WordBytes != wordBytes || !config.Machine.BigEndian {
		return 0, errors.New("the Cminor interpreter models only 32-bit big-endian machines")
	}
	for _, u := range units {
		if err := cminor.Check(u); err != nil {
			return 0, err
		}
	}
	m := &machine{config: config, memory: newMemory(), fuel: config.Fuel, started: time.Now()}
	m.process = process.New(config.Stdin, config.Stdout, config.Stderr, config.Dir)
	defer m.process.End()
	defer func() {
		switch r := recover().(type) {
		case nil:
		case halt:
			exit, err = r.exit, r.err
		case stuckReason:
			err = &interp.StuckError{Function: m.running(), Reason: string(r)}
		default:
			panic(r)
		}
	}()
	m.program = link(units, m.memory)
	m.run(m.program.function(m.program.address(nil, startSymbol)), m.writeArguments())
	return 0, nil
}

// halt is the panic that ends a run; err is nil if the program exited.
type halt struct {
	exit int
	err  error
}

// stuckReason is the panic of an operation that has no rule.
type stuckReason string

func stuck(format string, args ...any) stuckReason { return stuckReason(fmt.Sprintf(format, args...)) }
