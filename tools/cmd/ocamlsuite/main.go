// Command ocamlsuite runs folders of OCaml's own test suite through mlc, at -O0
// and -O2. What a program does is compared with the suite's reference, and if that
// differs, with what ocamlopt's program for PowerPC does.
//
//	go run ./tools/cmd/ocamlsuite [-amd64] [-plain | FOLDER[/TEST.ml]...]
//
// The suite is read from Debian's package ocaml-source. Every file gets a line:
// passed, FAILED, or -O2 only, excepted or left out and why. To pass is to print the same
// and give the same exit code.
//
//	go run ./tools/cmd/ocamlsuite -typing [-v] [PREFIX...]
//
// checks each phrase of the typing-* folders with mlc and with the ocamlc on PATH,
// and lists those on which their verdicts differ.
package main

import (
	"flag"
	"fmt"
	"os"
	"runtime"

	"golang.org/x/sync/errgroup"
)

// The folders that run by default, and how many of their tests must pass.
var defaultFolders = []string{"basic", "misc", "lazy", "lib-list", "lib-string", "lib-buffer", "lib-queue"}

const defaultQuota = 33

func main() {
	source := flag.String("source", "/usr/src/ocaml-source-4.13.1.tar", "the archive that ocaml-source installs")
	jobs := flag.Int("j", runtime.NumCPU(), "how many tests run at once")
	amd64 := flag.Bool("amd64", false, "test that target under each collector, beside the ocamlopt on PATH")
	plain := flag.Bool("plain", false, "run every test that is one file with a bare header")
	typing := flag.Bool("typing", false, "compare verdicts on the phrases of the typing-* folders")
	verbose := flag.Bool("v", false, "with -typing, show each phrase that is listed, and both errors")
	flag.Parse()
	if *typing {
		files, err := readSuite(*source)
		if err == nil {
			err = runTyping(files, flag.Args(), max(*jobs, 1), *verbose)
		}
		exit(err)
		return
	}
	selection, quota := flag.Args(), 1
	if len(selection) == 0 && !*plain {
		selection, quota = defaultFolders, defaultQuota
	}
	exit(run(*source, selection, quota, max(*jobs, 1), *amd64))
}

func exit(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, "ocamlsuite:", err)
		os.Exit(1)
	}
}

func run(source string, selection []string, quota, jobs int, amd64 bool) error {
	// Building the peer also installs the archive.
	peer, err := findPeer(amd64)
	if err != nil {
		return err
	}
	files, err := readSuite(source)
	if err != nil {
		return err
	}
	names, err := files.tests(selection)
	if len(selection) == 0 {
		names = files.plainTests()
	}
	if err != nil {
		return err
	}
	verdicts := make([]verdict, len(names))
	var group errgroup.Group
	group.SetLimit(jobs)
	for i, name := range names {
		group.Go(func() (err error) {
			if verdicts[i], err = judge(files, name, peer); err == nil {
				fmt.Printf("%-8s  %s\n", verdicts[i].outcome, verdicts[i].describe(name))
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	counts := map[outcome]int{}
	for _, v := range verdicts {
		counts[v.outcome]++
	}
	fmt.Printf("%d passed, %d at -O2 only, %d excepted, %d failed, %d left out\n",
		counts[passed], counts[optimised], counts[excepted], counts[failed], counts[leftOut])
	if counts[failed] > 0 || counts[passed] < quota {
		return fmt.Errorf("none may fail, and at least %d must pass", quota)
	}
	return nil
}
