package cli

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"rules_ml/compiler/internal/codec"
	"rules_ml/compiler/internal/envelope"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/pipeline"
)

func runDump(c *call) error {
	c.accept(programFlags...)
	ir := c.irFlag(chain.All)
	if err := c.parse(1, anyNumber); err != nil {
		return err
	}
	defer c.timings.report(c.Err)
	out := bufio.NewWriter(c.Out)
	dump := c.dumpSources
	if !slices.ContainsFunc(c.files, isSource) {
		dump = c.dumpFiles
	}
	if err := dump(out, *ir); err != nil {
		return err
	}
	return out.Flush()
}

func (c *call) dumpSources(w io.Writer, ir chain.IR) error {
	if ir == "" {
		return usagef("--ir is missing from: %s", c.synopsis)
	}
	builder, program, err := c.check()
	if err != nil {
		return err
	}
	units, err := builder.Modules(program, ir)
	if err != nil {
		return err
	}
	return printUnits(w, units)
}

func printUnits(w io.Writer, units []*pipeline.Unit) error {
	for i, u := range units {
		if i > 0 {
			say(w, "")
		}
		if err := u.Print(w); err != nil {
			return err
		}
	}
	return nil
}

// dumpFiles prints what actions wrote. A unit is first taken on to the IR, if
// one is given; a debug file lends its names to the εML file before it.
func (c *call) dumpFiles(w io.Writer, ir chain.IR) error {
	var units []*pipeline.Unit
	for _, path := range c.files {
		var err error
		if units, err = load(path, func(data []byte) ([]*pipeline.Unit, error) { return readDump(w, units, data) }); err != nil {
			return err
		}
	}
	units, err := pipeline.Map(units, func(u *pipeline.Unit) (*pipeline.Unit, error) {
		to := cmp.Or(ir, u.IR)
		if to != chain.CAM && to.Before(u.IR) {
			return nil, fmt.Errorf("%s is in %s, which comes after %s", u.Name(), u.IR, to)
		}
		u, err := pipeline.Front(u, to, c.options)
		if err != nil {
			return nil, err
		}
		return pipeline.Back(u, to, c.options)
	})
	if err != nil {
		return err
	}
	return printUnits(w, units)
}

// readDump adds a file's code to units, and prints at once a file that holds none.
func readDump(w io.Writer, units []*pipeline.Unit, data []byte) ([]*pipeline.Unit, error) {
	file, err := envelope.Read(data)
	if err != nil {
		return nil, err
	}
	switch file.Kind {
	case codec.DebugKind:
		if len(units) == 0 || units[len(units)-1].IR != chain.Eml {
			return nil, errors.New("a debug file must follow its εML file")
		}
		return units, codec.ApplyDebug(units[len(units)-1].Term, data)
	case pipeline.InterfacesKind:
		return units, pipeline.PrintInterfaces(w, data)
	case pipeline.ManifestKind:
		manifest, err := pipeline.DecodeManifest(data)
		for _, m := range manifest.GetModules() {
			say(w, "%s", strings.Join(append([]string{m.Name + ":"}, m.Imports...), " "))
		}
		return units, err
	case pipeline.StdlibKind:
		stdlib, err := pipeline.DecodeStdlib(data)
		if err != nil {
			return nil, err
		}
		members, err := (&pipeline.Plan{Library: stdlib.Members}).LibraryUnits(pipeline.Defaults())
		return append(units, members...), err
	default:
		u, err := pipeline.Decode(data)
		return append(units, u), err
	}
}
