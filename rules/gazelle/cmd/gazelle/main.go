// Command gazelle updates the ML and Coq rules of a workspace's BUILD files. It takes Gazelle's flags and directives.
//
//	bazel run @rules_ml//rules:gazelle -- [-mode=diff] [FOLDER...]
package main

import (
	"cmp"
	"errors"
	"flag"
	"log"
	"os"

	"rules_ml/rules/gazelle"
)

func main() {
	log.SetPrefix("gazelle: ")
	log.SetFlags(0)
	dir, err := os.Getwd()
	if err == nil {
		err = gazelle.Run(cmp.Or(os.Getenv("BUILD_WORKSPACE_DIRECTORY"), dir), os.Args[1:])
	}
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		log.Fatal(err)
	}
}
