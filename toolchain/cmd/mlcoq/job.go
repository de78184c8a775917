package main

import (
	"encoding/json"
	"errors"
	"flag"
	"os"
	"slices"
	"strings"

	"rules_ml/toolchain/internal/coq"
	"rules_ml/toolchain/internal/coq/slots"
)

// A job is the flags of all actions.
type job struct {
	coq.Installation
	slots.Library
	object, report      string
	plan, slots, bundle string
	rows                []int
	first, end          int
	own, allowed        []string
	theorems            []string
	outputs             []coq.Source
	lenient             bool
}

func parse(args []string) (action string, j job, err error) {
	if args, err = expand(args); err != nil {
		return "", j, err
	}
	if len(args) == 0 {
		return "", j, errors.New("no action is given")
	}
	flags := flag.NewFlagSet("mlcoq", flag.ContinueOnError)
	words(flags, &j.Coqc, "coqc", "a word of the command that runs coqc")
	words(flags, &j.Coqchk, "coqchk", "a word of the command that runs coqchk")
	flags.StringVar(&j.Root, "root", "", "the folder of Coq's library and plugins")

	flags.StringVar(&j.Label, "label", "", "the target")
	flags.StringVar(&j.LogicalPath, "logical-path", "", "the prefix of the sources' module names")
	values(flags, &j.Sources, "source", "a file to compile")
	values(flags, &j.Others, "other", "another file of the target")
	values(flags, &j.Modules, "module", "a compiled file")
	values(flags, &j.Imports, "import", "a library that came compiled")
	values(flags, &j.Flags, "flag", "a flag of coqc")
	words(flags, &j.Indirect, "indirect", "the label of a library that the sources may not name")
	values(flags, &j.Lookalikes, "lookalike", "a file that a Require may mean")
	flags.StringVar(&j.object, "object", "", "where to write the .vo file")
	flags.StringVar(&j.report, "report", "", "where to write the report")

	flags.StringVar(&j.plan, "plan", "", "the file that gives each source a slot")
	flags.StringVar(&j.slots, "slots", "", "the folder of the slots")
	flags.StringVar(&j.bundle, "bundle", "", "a slot's input")
	values(flags, &j.rows, "row", "the width of a row of slots")
	flags.IntVar(&j.first, "first", 0, "the row's first slot")
	flags.IntVar(&j.end, "end", 0, "the first slot of the next row")

	words(flags, &j.own, "own", "a module that extracts, or that holds theorems")
	values(flags, &j.allowed, "allow", "an entry of allowed_axioms")
	values(flags, &j.theorems, "theorem", "a theorem to judge")
	values(flags, &j.outputs, "output", "an extracted file to keep")
	flags.BoolVar(&j.lenient, "lenient", false, "only warn of axioms")
	err = flags.Parse(args[1:])
	// The rules may list a module twice.
	slices.SortStableFunc(j.Modules, func(a, b coq.Module) int { return strings.Compare(a.Name, b.Name) })
	j.Modules = slices.Compact(j.Modules)
	return args[0], j, err
}

func expand(args []string) (expanded []string, err error) {
	for _, arg := range args {
		path, ok := strings.CutPrefix(arg, "@")
		if !ok {
			expanded = append(expanded, arg)
			continue
		}
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		expanded = append(expanded, strings.Split(strings.TrimSuffix(string(text), "\n"), "\n")...)
	}
	return expanded, nil
}

// words declares a flag that may be repeated.
func words(flags *flag.FlagSet, list *[]string, name, usage string) {
	flags.Func(name, usage, func(word string) error {
		*list = append(*list, word)
		return nil
	})
}

// values declares a flag that may be repeated, with values in JSON.
func values[T any](flags *flag.FlagSet, list *[]T, name, usage string) {
	flags.Func(name, usage+", in JSON", func(text string) error {
		var value T
		err := json.Unmarshal([]byte(text), &value)
		*list = append(*list, value)
		return err
	})
}
