// Command mlcoq is the actions of the Coq rules, and the program of coq_assumptions_test. Only the rules call it.
//
//	mlcoq compile --coqc=WORD... --root=DIR --source={"Path":"a/B.v","Name":"B.v"} --object=B.vo --report=B.json
//
// An argument @FILE stands for the lines of that file.
package main

import (
	"errors"
	"fmt"
	"os"

	"rules_ml/toolchain/internal/coq"
	"rules_ml/toolchain/internal/coq/compile"
	"rules_ml/toolchain/internal/coq/gate"
	"rules_ml/toolchain/internal/coq/slots"
)

func main() {
	err := run(os.Args[1:])
	if err == nil {
		return
	}
	if errors.As(err, new(compile.PlacedError)) {
		fmt.Fprintln(os.Stderr, err)
	} else if !errors.Is(err, compile.ErrReported) {
		fmt.Fprintln(os.Stderr, "Error:", err)
	}
	os.Exit(1)
}

func run(args []string) error {
	action, j, err := parse(args)
	if err != nil {
		return err
	}
	g := gate.Gate{Installation: j.Installation, Libraries: j.Libraries, Allowed: j.allowed}
	switch {
	case action == "compile" && len(j.Sources) == 1:
		if j.Source, err = compile.Read(j.Sources[0]); err != nil {
			return err
		}
		return compile.Run(j.Installation, j.Unit, j.object, j.report, os.Stderr)
	case action == "plan" && len(j.rows) > 0:
		tasks, err := j.Plan(j.rows)
		if err != nil {
			return err
		}
		return coq.WriteJSON(j.plan, tasks)
	case action == "stage" || action == "place":
		tasks, err := coq.ReadJSON[[]slots.Task](j.plan)
		if err != nil {
			return err
		}
		if action == "stage" {
			return j.Stage(tasks, j.slots, j.first, j.end)
		}
		return j.Place(tasks, j.slots)
	case action == "compile-bundle":
		return slots.Compile(j.Installation, j.bundle, j.Imports, j.object, j.report, os.Stderr)
	case action == "extract":
		return g.Extraction(gate.Extraction{Modules: j.own, Outputs: j.outputs, Lenient: j.lenient}, os.Stderr)
	case action == "assumptions":
		return g.Assumptions(j.theorems, j.own, os.Stdout)
	}
	return fmt.Errorf("%s is no action, or lacks its flags", action)
}
