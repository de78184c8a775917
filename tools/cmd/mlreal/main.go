// Command mlreal builds real programs from Debian's source packages, unedited, and compares
// what their workloads give with ocamlopt's build.
//
//	go run ./tools/cmd/mlreal [-targets LIST] [-levels LIST] [-proved] [NAME...]
//
// With ocamlc among the programs, its build for ppc32 also compiles OCaml's standard library.
//
//	go run ./tools/cmd/mlreal -compile [NAME...]
//
// measures the time and memory of the builds instead. tools/real-programs fetches the sources and
// holds the workloads. The machine needs Debian 12's ocaml, make, gcc, xz-utils and bzip2.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// options say what to do with each program.
type options struct {
	targets, levels []string
	proved          bool
}

func main() {
	cache, err := os.UserCacheDir()
	exitOn(err)
	dir := flag.String("dir", filepath.Join(cache, "mlc-real"), "where the sources, the builds and ocamlopt's results are kept")
	targets := flag.String("targets", "amd64 ppc32", "the targets")
	levels := flag.String("levels", "-O0 -O2", "the levels of optimisation")
	proved := flag.Bool("proved", false, "build with --proved, at -O0 alone")
	compile := flag.Bool("compile", false, "measure the builds beside ocamlopt's, and run nothing")
	runs := flag.Int("runs", 1, "with -compile, take the least time of so many builds")
	flag.Parse()
	o := options{strings.Fields(*targets), strings.Fields(*levels), *proved}
	if o.proved {
		o.levels = []string{"-O0"}
	}
	programs, err := prepare(*dir, flag.Args())
	exitOn(err)
	if *compile {
		exitOn(measure(programs, o, max(*runs, 1)))
	} else {
		exitOn(checkAll(programs, o))
	}
}

func exitOn(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, "mlreal:", err)
		os.Exit(1)
	}
}

// checkAll prints a line for each check, and goes on after one that fails.
func checkAll(programs []program, o options) error {
	failed := false
	report := func(what, note string, err error) {
		if err != nil {
			failed = true
			fmt.Printf("FAILED  %s: %v\n", what, err)
		} else {
			fmt.Printf("passed  %s%s\n", what, note)
		}
	}
	for _, p := range programs {
		for _, target := range o.targets {
			for _, level := range o.levels {
				m := mode{target, level, o.proved}
				err := p.check(m)
				report(fmt.Sprint(p.name, " ", m), "", err)
				// One build is enough for the bootstrap, and the last is the fastest.
				if err == nil && p.name == "ocamlc" && target == "ppc32" && level == slices.Max(o.levels) {
					note, err := p.bootstrap(m)
					report(fmt.Sprint("the library by ocamlc ", m), note, err)
				}
			}
		}
	}
	if failed {
		return errors.New("some checks failed")
	}
	return nil
}
