// Package mlcheck runs the program of that name, which holds the proved checkers of proofs/.
package mlcheck

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"rules_ml/compiler/internal/backend"
	"rules_ml/compiler/internal/binutils"
	"rules_ml/compiler/internal/pipeline"
)

// Checker is one build of mlcheck.
type Checker struct {
	Path string
	// Options are those of the build. A file of Cminor does not say what it was made for.
	Options *pipeline.Options
	// Save, if set, is the folder in which the files that it is given stay.
	Save string
}

// Find gives the program that ML_CHECK names, or else mlcheck on PATH.
func Find(o *pipeline.Options) (*Checker, error) {
	tool, err := binutils.Find("ML_CHECK", "mlcheck")
	if err != nil {
		return nil, fmt.Errorf("--proved needs the proved checkers: %w", err)
	}
	return &Checker{Path: tool[0], Options: o}, nil
}

// Identity changes whenever the program does, so that a verdict of one is never taken for another's.
func (c *Checker) Identity() (string, error) {
	data, err := os.ReadFile(c.Path)
	return fmt.Sprintf("%x", sha256.Sum256(data)), err
}

// Unit judges the successive IRs of a unit. It serves as pipeline.Options.Prove.
func (c *Checker) Unit(name string, irs []pipeline.Stored) (err error) {
	folder := c.Save
	if folder != "" {
		err = os.MkdirAll(folder, 0o777)
	} else if folder, err = os.MkdirTemp("", "mlc-"); err == nil {
		defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	}
	if err != nil {
		return err
	}
	paths := make([]string, len(irs))
	for i, ir := range irs {
		paths[i] = filepath.Join(folder, fmt.Sprintf("%s.%s.pb", name, ir.Name))
		if err := os.WriteFile(paths[i], ir.Data, 0o666); err != nil {
			return err
		}
	}
	return c.Files(paths)
}

// Files is Unit, for IRs that lie in files.
func (c *Checker) Files(paths []string) error {
	// A board has the Cminor of the target with its words.
	like := slices.IndexFunc(pipeline.Targets, func(t backend.Target) bool { return t.Facts().Machine == c.Options.Machine() })
	return c.run(append([]string{"--target=" + pipeline.Targets[like].Facts().Name, "--roots=" + c.Options.Roots}, paths...))
}

// Link judges whether units of those names, each accepted, make a program of which the theorem speaks.
func (c *Checker) Link(names []string) error { return c.run(append([]string{"--link"}, names...)) }

// run fails unless mlcheck exits 0, however else it ends.
func (c *Checker) run(args []string) error {
	output, err := binutils.Tool{c.Path}.Command(args...).CombinedOutput()
	if err == nil {
		return nil
	}
	if message := strings.TrimSpace(string(output)); message != "" {
		return fmt.Errorf("%s (%w)", message, err)
	}
	return fmt.Errorf("%s has not accepted the code: %w", c.Path, err)
}
