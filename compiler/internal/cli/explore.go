package cli

import (
	"rules_ml/compiler/internal/atomicfile"
	"rules_ml/compiler/internal/explore"
)

func runExplore(c *call) error {
	output, err := c.parseWithOutput("the page to write")
	if err != nil {
		return err
	}
	defer c.timings.report(c.Err)
	explorer := explore.New(c.options)
	_, program, err := c.check()
	if err != nil {
		return err
	}
	page, err := explorer.Page(program)
	if err != nil {
		return err
	}
	return atomicfile.Write(atomicfile.File{Path: output, Data: page})
}
