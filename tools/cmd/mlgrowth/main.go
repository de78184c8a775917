// Command mlgrowth builds each huge program in full and with a tenth of its source,
// runs it, and prints the compiler's processor time, memory and growth as a Markdown
// table. It fails if a program is wrong or a bound is passed.
//
//	go run ./tools/cmd/mlgrowth [-only REGEXP] [-levels "-O0 -O2"] [-flags "--validate" | -actions]
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"
)

type bench struct {
	only          *regexp.Regexp
	levels, flags []string
	folder        string
	scale         float64
	mostGrowth    float64
	duration      time.Duration
	// actions builds as Bazel does. That does more than a build, so its cost has no bound.
	actions bool
}

func main() {
	var b bench
	only := flag.String("only", "", "measure the programs whose name matches this regular expression")
	levels := flag.String("levels", "-O2", "the levels to build at, with spaces between")
	flags := flag.String("flags", "", "more flags for mlc, with spaces between")
	keep := flag.String("keep", "", "leave the programs in this folder")
	flag.Float64Var(&b.scale, "scale", 1, "multiply every size by this")
	flag.Float64Var(&b.mostGrowth, "most-growth", 13, "fail if ten times the source takes more than so many times as long")
	flag.DurationVar(&b.duration, "duration", 6*time.Second, "repeat until the full builds of a shape have taken this long")
	flag.BoolVar(&b.actions, "actions", false, "build by Bazel's actions, so that every IR is encoded and validated, and show the dearest")
	flag.Parse()
	b.levels, b.flags = strings.Fields(*levels), strings.Fields(*flags)
	if err := b.run(*only, *keep); err != nil {
		fmt.Fprintln(os.Stderr, "mlgrowth:", err)
		os.Exit(1)
	}
}

func (b bench) run(only, keep string) (err error) {
	if b.actions && len(b.flags) > 0 {
		return errors.New("-actions takes no -flags")
	}
	if b.only, err = regexp.Compile(only); err != nil {
		return err
	}
	if keep != "" {
		b.folder, err = filepath.Abs(keep)
	} else if b.folder, err = os.MkdirTemp("", "huge-"); err == nil {
		defer func() { err = errors.Join(err, os.RemoveAll(b.folder)) }()
	}
	if err == nil {
		err = os.MkdirAll(b.folder, 0o777)
	}
	if err == nil && b.actions {
		err = makeToolchain(b.folder)
	}
	if err != nil {
		return err
	}
	return errors.Join(b.shapes(), b.monsters())
}
