package harness

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// Program is some sources, and what they must do.
type Program struct {
	Name string
	// Sources are relative to Dir, where the compiler runs, so that assert reports a plain name.
	Dir     string
	Sources []string
	// Flags are for the compiler, such as --lib=str.
	Flags []string

	Stdin     string
	Args, Env []string

	Stdout string
	// WideStdout, if set, is the output where ints have 63 bits.
	WideStdout *string
	// Stderr is compared only if it is set.
	Stderr *string
	Exit   int
	// Skip holds the kinds of Mode in which the program does not run.
	Skip map[string]bool
}

// Load reads a folder's programs. Each is NAME.ml, or a folder NAME of sources,
// with its exact output in NAME.expected. These files are optional:
//
//	NAME.flags    flags for the compiler, one a line
//	NAME.stdin    its input
//	NAME.args     its arguments, one a line
//	NAME.env      its settings, a NAME=value a line
//	NAME.exit     its exit code, if not 0
//	NAME.stderr   its exact standard error
//	NAME.skip     lines "KIND: reason", for the kinds of Mode that do not apply to it, or for amd64
//	NAME.amd64    its exact output on amd64, if that differs
func Load(folder string) ([]*Program, error) {
	folder, err := filepath.Abs(folder)
	if err != nil {
		return nil, err
	}
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var programs []*Program
	for _, entry := range entries {
		p := &Program{Name: strings.TrimSuffix(entry.Name(), ".ml"), Dir: folder, Sources: []string{entry.Name()}}
		if entry.IsDir() {
			p.Dir = filepath.Join(folder, p.Name)
			if p.Sources, err = fs.Glob(os.DirFS(p.Dir), "*.ml*"); err != nil {
				return nil, err
			}
		}
		// Other files and folders may lie among the programs: under Bazel, the test's own.
		if len(p.Sources) == 0 || !entry.IsDir() && p.Name == entry.Name() {
			continue
		}
		if err := p.readCompanions(filepath.Join(folder, p.Name)); err != nil {
			return nil, err
		}
		programs = append(programs, p)
	}
	return programs, nil
}

func (p *Program) readCompanions(stem string) error {
	expected, fault := os.ReadFile(stem + ".expected")
	optional := func(suffix string) (string, bool) {
		data, err := os.ReadFile(stem + suffix)
		if !errors.Is(err, fs.ErrNotExist) {
			fault = errors.Join(fault, err)
		}
		return string(data), err == nil
	}
	lines := func(suffix string) []string {
		text, _ := optional(suffix)
		return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' })
	}
	p.Stdout, p.Args, p.Env, p.Skip = string(expected), lines(".args"), lines(".env"), map[string]bool{}
	p.Flags = lines(".flags")
	p.Stdin, _ = optional(".stdin")
	if text, ok := optional(".stderr"); ok {
		p.Stderr = &text
	}
	if text, ok := optional(".amd64"); ok {
		p.WideStdout = &text
	}
	if text, ok := optional(".exit"); ok {
		var err error
		p.Exit, err = strconv.Atoi(strings.TrimSpace(text))
		fault = errors.Join(fault, err)
	}
	for _, line := range lines(".skip") {
		kind, _, _ := strings.Cut(line, ":")
		p.Skip[kind] = true
	}
	return fault
}

// in returns p with the output that it has in a mode.
func (p *Program) in(m Mode) *Program {
	q := *p
	if m.Amd64 && p.WideStdout != nil {
		q.Stdout = *p.WideStdout
	}
	return &q
}

// Compare says how a run differs from what p must do.
func (p *Program) Compare(got Result) error {
	var faults []error
	if got.Exit != p.Exit {
		faults = append(faults, fmt.Errorf("exit code %d, want %d; standard error:\n%s", got.Exit, p.Exit, clip(got.Stderr)))
	}
	faults = append(faults, Difference("standard output", got.Stdout, p.Stdout))
	if p.Stderr != nil {
		faults = append(faults, Difference("standard error", got.Stderr, *p.Stderr))
	}
	return errors.Join(faults...)
}

// Difference describes the first line on which two texts differ, if there is one.
func Difference(what, got, want string) error {
	gotLines, wantLines := append(strings.SplitAfter(got, "\n"), ""), append(strings.SplitAfter(want, "\n"), "")
	for i := range min(len(gotLines), len(wantLines)) {
		if gotLines[i] != wantLines[i] {
			return fmt.Errorf("%s differs at line %d:\n  got  %q\n  want %q", what, i+1, clip(gotLines[i]), clip(wantLines[i]))
		}
	}
	return nil
}

// BuildWithZarith compiles p in the folder scratch with the machine's ocamlopt and Zarith, and gives the executable.
func BuildWithZarith(p *Program, scratch string) (string, error) {
	if err := CopySources(p, scratch); err != nil {
		return "", err
	}
	args := []string{"ocamlopt", "-inline", "200", "-I", "+zarith", "-o", "peer", "zarith.cmxa"}
	_, err := Command{Args: append(args, p.Sources...), Dir: scratch}.Succeed()
	return filepath.Join(scratch, "peer"), err
}
