// Package binutils runs a target's assembler, linker and emulator.
package binutils

import (
	"bytes"
	"cmp"
	"debug/elf"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"rules_ml/compiler/internal/backend"
)

// Tool is the words of a command: a program, and any arguments that come first.
type Tool []string

// Assembler finds a target's as: the program that a variable such as ML_AS names, or else on PATH.
func Assembler(target backend.Facts) (Tool, error) { return findBinutil(target, "as") }

// Linker finds a target's ld: the program that a variable such as ML_LD names, or else on PATH.
func Linker(target backend.Facts) (Tool, error) { return findBinutil(target, "ld") }

// CCompiler finds a target's C compiler: the program that a variable such as ML_CC names, or else gcc on PATH.
func CCompiler(target backend.Facts) (Tool, error) {
	names := []string{target.ToolPrefix + "gcc"}
	if target.Native() {
		names = append(names, "cc")
	}
	return Find("ML_CC"+target.VariableSuffix, names...)
}

func findBinutil(target backend.Facts, name string) (Tool, error) {
	names := []string{target.ToolPrefix + name}
	if target.Native() {
		names = append(names, name)
	}
	return Find("ML_"+strings.ToUpper(name)+target.VariableSuffix, names...)
}

// Emulator finds what runs a target's executables: the program that a variable such
// as ML_EMULATOR names, or else qemu on PATH. It has no words if they run by themselves.
func Emulator(target backend.Facts) (Tool, error) {
	variable := "ML_EMULATOR" + target.VariableSuffix
	if target.Bare {
		variable += "_BOARD"
	}
	if target.Native() && os.Getenv(variable) == "" {
		return nil, nil
	}
	return Find(variable, target.Emulator, target.Emulator+"-static")
}

// Find gives the program that a variable names, or else the first of names on PATH.
func Find(variable string, names ...string) (Tool, error) {
	if chosen := os.Getenv(variable); chosen != "" {
		path, err := exec.LookPath(chosen)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", variable, err)
		}
		return Tool{path}, nil
	}
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return Tool{path}, nil
		}
	}
	return nil, fmt.Errorf("%s is not on PATH: install it, or set %s to its path", names[0], variable)
}

// Command prepares to run t with more arguments.
func (t Tool) Command(args ...string) *exec.Cmd {
	words := slices.Concat(t, args)
	return exec.Command(words[0], words[1:]...)
}

// Assemble turns assembly text into an object file.
func Assemble(as Tool, target backend.Facts, text []byte) ([]byte, error) {
	return InScratch(func(_, output string) *exec.Cmd {
		command := as.Command(append(slices.Clone(target.AssemblerFlags), "-o", output)...)
		command.Stdin = bytes.NewReader(text)
		return command
	}, nil)
}

// Stripping returns a linker that leaves the symbols out.
func Stripping(ld Tool) Tool { return slices.Concat(ld, Tool{"--strip-all"}) }

// Link makes an executable, which does not depend on the order of the objects.
func Link(ld Tool, target backend.Facts, objects [][]byte) ([]byte, error) {
	sorted, err := sortObjects(objects)
	if err != nil {
		return nil, err
	}
	const script = "link.ld"
	files := map[string][]byte{script: []byte(target.BoardScript + "\n" + target.LinkerScript)}
	for i, o := range sorted {
		files[objectName(i)] = o.data
	}
	return InScratch(func(dir, output string) *exec.Cmd {
		args := append(slices.Clone(target.LinkerFlags), "-T", filepath.Join(dir, script), "-o", output)
		for i := range sorted {
			args = append(args, filepath.Join(dir, objectName(i)))
		}
		return ld.Command(args...)
	}, files)
}

func objectName(i int) string { return fmt.Sprint(i, ".o") }

type object struct {
	source string
	data   []byte
}

// sortObjects orders objects by the names in their .file directives.
func sortObjects(objects [][]byte) ([]object, error) {
	sorted := make([]object, len(objects))
	for i, data := range objects {
		source, err := sourceOf(data)
		if err != nil {
			return nil, fmt.Errorf("object %d is not an ELF file with symbols: %w", i+1, err)
		}
		sorted[i] = object{source, data}
	}
	slices.SortStableFunc(sorted, func(a, b object) int { return cmp.Compare(a.source, b.source) })
	return sorted, nil
}

func sourceOf(object []byte) (string, error) {
	file, err := elf.NewFile(bytes.NewReader(object))
	if err != nil {
		return "", err
	}
	symbols, err := file.Symbols()
	for _, s := range symbols {
		if elf.ST_TYPE(s.Info) == elf.STT_FILE {
			return s.Name, nil
		}
	}
	return "", err
}

// InScratch runs a command beside some files in a temporary folder, and returns its output file.
func InScratch(prepare func(dir, output string) *exec.Cmd, files map[string][]byte) (result []byte, err error) {
	dir, err := os.MkdirTemp("", "mlc-")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	for name, data := range files {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o600); err != nil {
			return nil, err
		}
	}
	output := filepath.Join(dir, "output")
	command := prepare(dir, output)
	// Loading a locale's messages is a good part of a short run.
	command.Env = append(os.Environ(), "LC_ALL=C")
	if messages, err := command.CombinedOutput(); err != nil {
		return nil, &Failure{Tool: command.Args[0], Messages: string(messages), cause: err}
	}
	return os.ReadFile(output)
}

// Failure is the error of a tool that has run.
type Failure struct {
	Tool, Messages string
	cause          error
}

func (f *Failure) Error() string {
	return fmt.Sprintf("%s failed: %v\n%s", f.Tool, f.cause, firstLines(f.Messages))
}
func (f *Failure) Unwrap() error { return f.cause }

func firstLines(text string) string {
	const shown = 20
	lines := strings.SplitN(strings.TrimSpace(text), "\n", shown+1)
	return strings.Join(lines[:min(shown, len(lines))], "\n")
}
