package clink

import (
	_ "embed"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"rules_ml/compiler/internal/backend"
	"rules_ml/compiler/internal/binutils"
	"rules_ml/runtime"
)

//go:embed bare.ld
var bareScript string

const plainStack = "\t.section .note.GNU-stack,\"\",@progbits\n"

// Link has the C compiler cc make an executable of a joined object. inputs are its further arguments, in order: files and flags.
// board is the assembly of a user's bare board, if there is one.
func Link(cc binutils.Tool, target backend.Facts, board string, joined []byte, inputs []string) ([]byte, error) {
	const object, script = "ml.o", "link.ld"
	files, own := map[string][]byte{object: joined}, []string{object}
	if target.Bare {
		start, err := runtime.BareMain()
		if err != nil {
			return nil, err
		}
		files["start.s"], files["board.s"], files[script] = []byte(start), []byte(board+"\n"+plainStack), []byte(target.BoardScript+"\n"+bareScript)
		own = append(own, "board.s", "start.s", script)
	}
	executable, err := binutils.InScratch(func(dir, output string) *exec.Cmd {
		args := []string{"-o", output}
		for _, name := range own {
			if name == script {
				args = append(args, "-T")
			}
			args = append(args, filepath.Join(dir, name))
		}
		return cc.Command(slices.Concat(args, []string{"-Wl,--start-group"}, inputs, []string{"-Wl,--end-group"}, target.CLinkerFlags)...)
	}, files)
	names := undefined(err, "")
	if len(names) == 0 {
		return executable, err
	}
	hint := "Add the object or the library that has it."
	if target.Bare {
		hint += " With no operating system, no C library is linked."
	}
	if slices.ContainsFunc(names, func(name string) bool { return strings.HasPrefix(strings.ToLower(name), publicPrefix) }) {
		hint += " A stub must be compiled with our headers, not OCaml's: see `mlc headers`."
	}
	return nil, missing(names, target, hint)
}

// Explain replaces the failure to link a program with no C, if that is because it calls some.
func Explain(err error, target backend.Facts) error {
	if names := undefined(err, cFunctionPrefix); len(names) > 0 {
		return missing(names, target, "The program has no C. Give mlc its .o and .a files, or --with-c for the C library alone; in Bazel, add `cc_deps`.")
	}
	return err
}

func missing(names []string, target backend.Facts, hint string) error {
	subject := fmt.Sprintf("the C symbol %s is", names[0])
	if len(names) > 1 {
		subject = fmt.Sprintf("the C symbols %s are", strings.Join(names, ", "))
	}
	return fmt.Errorf("%s not defined for the target %s\nHint: %s", subject, target.Name, hint)
}

// undefinedSymbol matches the words of ld, gold and lld.
var undefinedSymbol = regexp.MustCompile("undefined (?:reference to [`']|symbol: )([^'\n]+)")

// undefined lists what follows a prefix in the names of the symbols that a linker has missed.
func undefined(err error, prefix string) (names []string) {
	if failure, ok := errors.AsType[*binutils.Failure](err); ok {
		for _, match := range undefinedSymbol.FindAllStringSubmatch(failure.Messages, -1) {
			if name, found := strings.CutPrefix(match[1], prefix); found {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
