// Command extract is the action of coq_extraction. It copies some .v files to a
// scratch folder, compiles them there in dependency order, and hands on the
// OCaml files that their Extraction commands wrote.
//
//	extract --coqc=WORD... --coqdep=WORD... --library-root=DIR --src=a/Fib.v --name=Fib.v --out=bin/fib.ml
package main

import (
	"flag"
	"fmt"
	"os"
)

// A job is one command line.
type job struct {
	coqc, coqdep []string
	libraryRoot  string
	logicalPath  string
	sources      []string
	names        []string // of each source, in the scratch folder
	outputs      []string
}

func main() {
	var j job
	repeated := func(name string, values *[]string, usage string) {
		flag.Func(name, usage, func(value string) error {
			*values = append(*values, value)
			return nil
		})
	}
	repeated("coqc", &j.coqc, "a word of the command that runs coqc")
	repeated("coqdep", &j.coqdep, "a word of the command that runs coqdep")
	repeated("src", &j.sources, "a .v file")
	repeated("name", &j.names, "the path of the nth source under the logical path")
	repeated("out", &j.outputs, "where to put the extracted file with this base name")
	flag.StringVar(&j.libraryRoot, "library-root", "", "the folder that holds coq and coq-core")
	flag.StringVar(&j.logicalPath, "logical-path", "", "the prefix of the sources' module names")
	flag.Parse()
	if len(j.coqc) == 0 || len(j.coqdep) == 0 || len(j.sources) != len(j.names) {
		flag.Usage()
		os.Exit(2)
	}
	if err := j.run(os.Stderr); err != nil {
		fmt.Fprintln(os.Stderr, "Error:", err)
		os.Exit(1)
	}
}
