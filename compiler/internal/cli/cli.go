// Package cli is mlc's command line: the commands that people type, and the
// actions that Bazel runs. docs/cli.md is the manual of both.
package cli

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/pipeline"
)

// Streams are a command's standard input, output and error.
type Streams struct {
	In       io.Reader
	Out, Err io.Writer
}

// The exit codes of mlc's own faults.
const (
	exitFault = 1
	exitUsage = 2
)

type command struct {
	name, arguments, summary string
	run                      func(*call) error
}

var commands = []command{
	{"build", "[FLAGS] -o OUT FILE...", "make an executable", runBuild},
	{"run", "[FLAGS] FILE... [-- ARGS]", "build and run", runRun},
	{"check", "[-i] FILE...", "check types only", runCheck},
	{"dump", "--ir=IR [FLAGS] FILE...", "print an IR; also reads a pass's .pb file", runDump},
	{"eval", "--ir=IR [FLAGS] FILE... [-- ARGS]", "run in that IR's interpreter", runEval},
	{"explore", "[FLAGS] -o OUT.html FILE...", "make a page that shows every pass", runExplore},
	{"headers", "DIR", "write the headers for C stubs, as DIR/caml/*.h", runHeaders},
	{"action", "NAME ARGS", "run one step of a Bazel build", runAction},
}

// Main runs a command line, less the program's name, and returns the exit code.
func Main(args []string, streams Streams) int {
	err := dispatch(args, streams)
	if code, ok := errors.AsType[exitCode](err); ok {
		return int(code)
	}
	if err == nil || errors.Is(err, flag.ErrHelp) {
		return 0
	}
	if _, ok := errors.AsType[usageError](err); ok {
		say(streams.Err, "mlc: %v\nRun \"mlc help\" for the commands and their flags.", err)
		return exitUsage
	}
	if _, ok := errors.AsType[*diag.Diagnostic](err); ok {
		say(streams.Err, "%v", err)
	} else {
		say(streams.Err, "Error: %v", err)
	}
	return exitFault
}

// say writes a line of a message. If that fails, there is no one to tell.
func say(w io.Writer, format string, args ...any) { _, _ = fmt.Fprintf(w, format+"\n", args...) }

// exitCode ends mlc as the program that it ran ended.
type exitCode int

func (c exitCode) Error() string { return fmt.Sprint("exit code ", int(c)) }

type usageError string

func (e usageError) Error() string { return string(e) }

func usagef(format string, args ...any) error { return usageError(fmt.Sprintf(format, args...)) }

func dispatch(args []string, streams Streams) error {
	if slices.Contains(args, "--persistent_worker") && !slices.Contains(args, "--") {
		return serve(slices.DeleteFunc(args, func(arg string) bool { return arg == "--persistent_worker" }), streams)
	}
	if len(args) == 0 {
		help(streams.Err)
		return exitCode(exitUsage)
	}
	if args[0] == "action" || strings.HasPrefix(args[0], "@") {
		var err error
		if args, err = expandParams(args); err != nil {
			return err
		}
	}
	if len(args) == 0 || slices.Contains([]string{"help", "-h", "-help", "--help"}, args[0]) {
		help(streams.Out)
		return nil
	}
	for _, c := range commands {
		if c.name == args[0] {
			return c.run(newCall("mlc "+c.name+" "+c.arguments, args[1:], streams))
		}
	}
	return usagef("unknown command %q", args[0])
}

func help(w io.Writer) {
	say(w, "mlc compiles OCaml to native code.\n")
	for _, c := range commands {
		say(w, "  mlc %-42s%s", c.name+" "+c.arguments, c.summary)
	}
	say(w, "\nIR is one of %s, or %s.\n\nFLAGS", strings.Join(texts(chain.Links), ", "), chain.CAM)
	c := newCall("", nil, Streams{})
	c.accept(programFlags...)
	c.describeFlags(w)
}

func texts[S ~string](names []S) []string {
	plain := make([]string, len(names))
	for i, name := range names {
		plain[i] = string(name)
	}
	return plain
}

// expandParams replaces each @FILE by that file's lines.
func expandParams(args []string) (expanded []string, err error) {
	for _, arg := range args {
		path, isFile := strings.CutPrefix(arg, "@")
		// A label, as in "--label @repository//package", is no file.
		if !isFile || len(expanded) > 0 && expanded[len(expanded)-1] == "--label" {
			expanded = append(expanded, arg)
			continue
		}
		data, err := readFile(path)
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(string(data)) {
			expanded = append(expanded, strings.TrimSuffix(line, "\n"))
		}
	}
	return expanded, nil
}

func readFile(path string) ([]byte, error) {
	data, err := os.ReadFile(path)
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("cannot read %s: %w", path, e.Err)
	}
	return data, err
}

// load reads and decodes a file, and names it in any error.
func load[T any](path string, decode func([]byte) (T, error)) (value T, err error) {
	data, err := readFile(path)
	if err != nil {
		return value, err
	}
	if value, err = decode(data); err != nil {
		return value, fmt.Errorf("%s: %w", path, err)
	}
	return value, nil
}

func loadAll[T any](paths []string, decode func([]byte) (T, error)) ([]T, error) {
	return pipeline.Map(paths, func(path string) (T, error) { return load(path, decode) })
}
