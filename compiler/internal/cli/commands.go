package cli

import (
	"fmt"
	"slices"

	"rules_ml/compiler/internal/atomicfile"
	"rules_ml/compiler/internal/build"
	"rules_ml/compiler/internal/cache"
	"rules_ml/compiler/internal/pipeline"
)

// check types the call's files, and prints the warnings.
func (c *call) check() (*build.Builder, *build.Program, error) {
	sources, err := c.sources()
	if err != nil {
		return nil, nil, err
	}
	builder := &build.Builder{Options: c.options, Cache: cache.Open(), CInputs: c.cInputs, CLibrary: c.cLibrary}
	program, err := builder.Check(sources)
	c.warn(program.Library)
	return builder, program, err
}

func (c *call) warn(library *pipeline.Library) {
	for _, warning := range library.Warnings {
		say(c.Err, "%v", warning)
	}
}

func (c *call) executable() ([]byte, error) {
	if err := c.checkCInputs(); err != nil {
		return nil, err
	}
	builder, program, err := c.check()
	if err != nil {
		return nil, err
	}
	if c.options.Proved {
		if err := c.proveWith(builder); err != nil {
			return nil, err
		}
	}
	defer c.timings.report(c.Err)
	return builder.Executable(program)
}

func runCheck(c *call) error {
	c.accept(programFlags...)
	show := c.flags.Bool("i", false, "print each module's signature")
	if err := c.parse(1, anyNumber); err != nil {
		return err
	}
	defer c.timings.report(c.Err)
	_, program, err := c.check()
	if err != nil || !*show {
		return err
	}
	interfaces, err := program.EncodeInterfaces()
	if err != nil {
		return err
	}
	return pipeline.PrintInterfaces(c.Out, interfaces)
}

// parseWithOutput reads the arguments of a command that makes one file of a program, and returns its path.
func (c *call) parseWithOutput(usage string) (string, error) {
	c.accept(programFlags...)
	output := c.need("o", usage)
	if err := c.parse(1, anyNumber); err != nil {
		return "", err
	}
	if err := refuseOverwrite(slices.Concat(c.files, c.alsoRead), *output); err != nil {
		return "", err
	}
	// This is what "-o a.ml b.ml" comes to when the output's name is forgotten.
	if isSource(*output) {
		return "", fmt.Errorf("the output %s has the name of a source file", *output)
	}
	return *output, nil
}

func runBuild(c *call) error {
	c.toggle("c-library", "make a static library for a C program, in place of an executable", func() { c.cLibrary, c.options.WithC = true, true })
	output, err := c.parseWithOutput("the executable to write")
	if err != nil {
		return err
	}
	if c.cLibrary && len(c.cInputs) > 0 {
		return usagef("a library holds only ML: give %s to the linker of the C program", c.cInputs[0])
	}
	executable, err := c.executable()
	if err != nil {
		return err
	}
	return atomicfile.Write(atomicfile.File{Path: output, Data: executable, Executable: !c.cLibrary})
}
