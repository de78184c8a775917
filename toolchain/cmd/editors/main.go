// Command editors writes the files that Merlin, ocaml-lsp and Coq's editors read, for the targets of a workspace.
//
//	bazel run @rules_ml//rules:editors -- [-bazel PROGRAM] [-ocamlc PROGRAM] [PATTERN...]
package main

import (
	"cmp"
	"flag"
	"log"
	"os"

	"rules_ml/toolchain/internal/editors"
)

func main() {
	log.SetPrefix("editors: ")
	log.SetFlags(0)
	bazel := flag.String("bazel", "bazel", "the command that is Bazel")
	ocamlc := flag.String("ocamlc", "ocamlc", "the compiler whose interfaces Merlin reads")
	flag.Parse()
	patterns := flag.Args()
	if len(patterns) == 0 {
		patterns = []string{"//..."}
	}
	workspace, err := editors.Describe(*bazel, cmp.Or(os.Getenv("BUILD_WORKING_DIRECTORY"), "."), patterns)
	if err == nil {
		err = workspace.Write(*ocamlc)
	}
	if err != nil {
		log.Fatal(err)
	}
}
