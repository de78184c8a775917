package mutate

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front"
	"rules_ml/runtime/stdlib"
)

// Verdict is a compiler's error. The zero Verdict is acceptance.
type Verdict struct {
	// File is a base name. Line is 1 for a fault of the whole file.
	File    string
	Line    int
	Message string
}

func (v Verdict) String() string {
	if v.Line == 0 {
		return "accepted"
	}
	return fmt.Sprintf("%s:%d: %s", v.File, v.Line, v.Message)
}

// units finds the interfaces that the front end has made.
type units map[string]front.Dependency

func standardUnits() (units, error) {
	names, err := fs.Glob(stdlib.Files, "*")
	files := make([]front.File, len(names))
	for i := 0; i < len(names) && err == nil; i++ {
		files[i].Path = names[i]
		files[i].Data, err = fs.ReadFile(stdlib.Files, names[i])
	}
	if err != nil {
		return nil, err
	}
	result, err := front.Compile(front.Config{WordBits: 64, Stdlib: true, Later: stdlib.Later}, files)
	if err != nil {
		return nil, err
	}
	u := units{}
	u.add(result)
	return u, nil
}

func (u units) add(result *front.Result) {
	for _, unit := range result.Units {
		u[unit.Name] = front.Dependency{Interface: unit.Interface}
	}
}

func (u units) check(files []front.File) (*front.Result, Verdict, error) {
	result, err := front.Compile(front.Config{WordBits: 64, Lookup: func(name string) (front.Dependency, error) { return u[name], nil }}, files)
	if fault, is := errors.AsType[*diag.Diagnostic](err); is {
		at := fault.Span.Position()
		return nil, Verdict{filepath.Base(at.Path), max(at.Line, 1), fault.Message}, nil
	}
	return result, Verdict{}, err
}

var (
	place = regexp.MustCompile(`(?m)^File "([^"]+)", lines? (\d+)`)
	// errNoVerdict says that ocamlc has itself failed.
	errNoVerdict = errors.New("ocamlc gave no verdict")
)

const patience = 2 * time.Minute

// ask has ocamlc compile the files in a folder, which keeps their interfaces.
func ask(dir string, files []front.File) (Verdict, error) {
	args := []string{"-c", "-w", "-a"}
	for _, f := range files {
		if err := os.WriteFile(filepath.Join(dir, f.Path), f.Data, 0o600); err != nil {
			return Verdict{}, err
		}
		args = append(args, f.Path)
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	command := exec.CommandContext(ctx, "ocamlc", args...)
	command.Dir = dir
	output, err := command.CombinedOutput()
	if _, refused := errors.AsType[*exec.ExitError](err); !refused {
		return Verdict{}, err
	}
	before, message, found := strings.Cut(string(output), "\nError: ")
	places := place.FindAllStringSubmatch(before, -1)
	if !found || places == nil {
		return Verdict{}, errNoVerdict
	}
	last := places[len(places)-1]
	line, err := strconv.Atoi(last[2])
	return Verdict{filepath.Base(last[1]), max(line, 1), strings.TrimSpace(message)}, err
}
