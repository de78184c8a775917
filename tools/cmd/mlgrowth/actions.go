package main

import (
	"path/filepath"
	"strings"

	"rules_ml/tests/harness"
)

// actions builds a program as Bazel does: each pass is a process, and each IR
// is encoded, decoded and validated.
type actions struct {
	dir  string
	cost cost
	err  error
}

// run does nothing once an action has failed.
func (a *actions) run(words ...string) {
	if args := strings.Fields("action " + strings.Join(words, " ")); a.err == nil {
		a.err = a.cost.run(args[1], a.dir, args)
	}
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

func buildByActions(p *harness.Program, level, executable string) (cost, error) {
	a := &actions{dir: p.Dir}
	a.run("typecheck --label=huge --stdlib=../stdlib.interface --interface=interface --manifest=manifest --eml=eml --debug=debug --src", p.Sources[0])
	const plan = "-o program --stdlib=../stdlib.library --manifest=manifest"
	nml, objects := a.passes("eml", "number", "uncurry"), []string{"../runtime.s.o"}
	if level == "-O2" {
		a.run("optimize", plan, nml)
	} else {
		a.run("entry", plan)
		objects = append(objects, "../stdlib.s.o", a.object(nml))
	}
	a.run("link -o", filepath.Base(executable), strings.Join(objects, " "), a.object("program"))
	return a.cost, a.err
}
