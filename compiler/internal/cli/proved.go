package cli

import (
	"rules_ml/compiler/internal/atomicfile"
	"rules_ml/compiler/internal/build"
	"rules_ml/compiler/internal/cache"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/mlcheck"
	"rules_ml/compiler/internal/pipeline"
)

// settleProved draws the consequences of --proved, once all the flags have been read.
func (c *call) settleProved() error {
	switch {
	case c.options.Proved && c.asksToOptimize:
		return usageError(pipeline.ErrProvedOptimised.Error())
	case c.options.Proved:
		c.options.Optimize = false
	case c.savedIRs != "":
		return usagef("--save-irs needs --proved")
	}
	return nil
}

func (c *call) proveWith(builder *build.Builder) error {
	checker, err := mlcheck.Find(c.options)
	if err != nil {
		return err
	}
	if checker.Save = c.savedIRs; checker.Save != "" {
		// A verdict from the cache would leave no files.
		builder.Cache = cache.Cache{}
	}
	return builder.ProveWith(checker)
}

// prove runs an action whose output is empty, and is written only if judge has no objection.
func (c *call) prove(leastFiles, mostFiles int, judge func(*mlcheck.Checker) error) error {
	path := c.need("checker", "the path of mlcheck")
	return c.produce(leastFiles, mostFiles, func() (atomicfile.File, error) {
		c.alsoRead = append(c.alsoRead, *path)
		return atomicfile.File{}, judge(&mlcheck.Checker{Path: *path, Options: c.options})
	})
}

func proveAction(c *call) error {
	c.accept("target", "roots")
	return c.prove(1, anyNumber, func(checker *mlcheck.Checker) error { return checker.Files(c.files) })
}

func proveLinkAction(c *call) error {
	readPlan := c.planFlags()
	return c.prove(0, 0, func(checker *mlcheck.Checker) error {
		plan, err := readPlan()
		if err != nil {
			return err
		}
		return checker.Link(plan.Linked())
	})
}

func proveStdlibAction(c *call) error {
	c.accept("target", "cpu", "with-c", "cps", "roots")
	return c.proveCode(func(o *pipeline.Options) (*pipeline.Unit, error) {
		_, code, err := pipeline.Stdlib(chain.Eml, o)
		if err != nil {
			return nil, err
		}
		stdlib, err := pipeline.DecodeStdlib(code)
		if err != nil {
			return nil, err
		}
		return pipeline.StdlibCode(stdlib, o)
	})
}

func proveRuntimeAction(c *call) error {
	c.accept("target", "cpu", "with-c", "cps", "gc", "roots")
	return c.proveCode(pipeline.RuntimeCode)
}

// proveCode vouches for one of the toolchain's assembly files, whose IRs are in no file.
func (c *call) proveCode(compile func(*pipeline.Options) (*pipeline.Unit, error)) error {
	return c.prove(1, 1, func(checker *mlcheck.Checker) error {
		assembly, err := readFile(c.files[0])
		if err != nil {
			return err
		}
		c.options.Proved, c.options.Prove = true, checker.Unit
		return pipeline.Revalidate(compile, append([]byte{}, assembly...), c.options)
	})
}
