package main

import (
	"slices"
	"strings"

	"rules_ml/tests/harness"
)

// actions builds a program as Bazel does: each pass is a process, and each IR
// is encoded, decoded and validated.
type actions struct {
	dir string
	// cost has the time of all the actions, and the memory of the largest.
	cost harness.Result
	err  error
}

// run does nothing once an action has failed.
func (a *actions) run(words ...string) {
	var command harness.Command
	var result harness.Result
	if a.err == nil {
		command, a.err = harness.Mlc(a.dir, strings.Fields("action "+strings.Join(words, " "))...)
	}
	if a.err == nil {
		result, a.err = command.Succeed()
	}
	a.cost.CPU, a.cost.PeakBytes = a.cost.CPU+result.CPU, max(a.cost.PeakBytes, result.PeakBytes)
}

// passes returns the last file that the passes make.
func (a *actions) passes(file string, names ...string) string {
	chain := []string{file}
	for _, name := range names {
		a.run(name, "-o", file+"."+name, file)
		file += "." + name
		chain = append(chain, file)
	}
	a.run("validate -o validated", strings.Join(chain, " "))
	return file
}

func (a *actions) assemble(file string) string {
	a.run("assemble -o", file+".o", file)
	return file + ".o"
}

func (a *actions) object(nml string) string {
	a.run("codegen -o", nml+".s", a.passes(nml, "closure", "monadic", "roots", "cminor"))
	return a.assemble(nml + ".s")
}

// makeToolchain makes the files that all programs share, in the folder above theirs.
func makeToolchain(folder string) error {
	a := &actions{dir: folder}
	a.run("stdlib --interface=stdlib.interface -o stdlib.library")
	a.run("stdlib-code -o stdlib.s stdlib.library")
	a.run("runtime -o runtime.s")
	a.assemble("stdlib.s")
	a.assemble("runtime.s")
	return a.err
}

// buildByActions names the executable after the mode.
func buildByActions(p *harness.Program, mode harness.Mode) (harness.Result, error) {
	a := &actions{dir: p.Dir}
	a.run("typecheck --label=huge --stdlib=../stdlib.interface --interface=interface --manifest=manifest --eml=eml --debug=debug --src", p.Sources[0])
	const plan = "-o program --stdlib=../stdlib.library --manifest=manifest"
	nml, objects := a.passes("eml", "number", "uncurry"), []string{"../runtime.s.o"}
	if slices.Contains(mode.Flags, "-O2") {
		a.run("optimize", plan, nml)
	} else {
		a.run("entry", plan)
		objects = append(objects, "../stdlib.s.o", a.object(nml))
	}
	a.run("link -o", mode.Name, strings.Join(objects, " "), a.object("program"))
	return a.cost, a.err
}
