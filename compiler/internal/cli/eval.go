package cli

import (
	"fmt"
	"os"
	"strconv"
	"strings"

	"rules_ml/compiler/internal/cam/camvm"
	"rules_ml/compiler/internal/interp"
	"rules_ml/compiler/internal/ir/chain"
)

func runEval(c *call) error {
	c.accept(programFlags...)
	c.runsProgram = true
	ir := c.irFlag(chain.Interpreted)
	traced := c.flags.Bool("trace", false, "with --ir=cam, print the term, the code and the stack at each step, on standard error")
	if err := c.parse(1, anyNumber); err != nil {
		return err
	}
	if *ir == "" {
		return usagef("--ir is missing from: %s", c.synopsis)
	}
	if *traced && *ir != chain.CAM {
		return usagef("--trace needs --ir=cam")
	}
	world := interp.Config{
		Stdin: c.In, Stdout: c.Out, Stderr: c.Err, Args: append([]string{c.programName()}, c.programArgs...), Env: os.Environ(),
	}
	var err error
	if world.StackBytes, err = sizeSetting("ML_STACK_LIMIT"); err != nil {
		return err
	}
	if *ir == chain.Cminor {
		// Frame tables describe machine code, which the interpreter has none of.
		c.options.Roots = "frames"
		if c.options.Target.Facts().Bare {
			return usagef("Cminor's interpreter has no bare board")
		}
	}
	builder, program, err := c.check()
	if err != nil {
		return err
	}
	var code int
	if *traced {
		trace := &camvm.Trace{Out: c.Err}
		for _, u := range program.Units {
			trace.Units = append(trace.Units, u.Name())
		}
		code, err = builder.EvalCAM(program, world, trace)
	} else {
		code, err = builder.Eval(program, *ir, world)
	}
	c.timings.report(c.Err)
	if err != nil {
		return err
	}
	return exitCode(code)
}

// sizeSetting reads a variable such as "64M". It gives 0 if the variable is empty.
func sizeSetting(name string) (int64, error) {
	text := strings.ToUpper(os.Getenv(name))
	if text == "" {
		return 0, nil
	}
	shift := 10 * (strings.IndexByte("KMG", text[len(text)-1]) + 1)
	if shift > 0 {
		text = text[:len(text)-1]
	}
	n, err := strconv.ParseUint(text, 10, 32)
	if err != nil {
		return 0, fmt.Errorf("%s must be a size, such as 64M", name)
	}
	return int64(n) << shift, nil
}
