package compare

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"rules_ml/compiler/internal/random/generate"
)

// Oracle returns what programs should print. Where OCaml allows several
// answers, it prefers the one proposed.
type Oracle func(programs []*generate.Program, proposed string) (string, error)

// OCaml asks the OCaml on PATH. It tries bytecode first, which is quick to
// make, and native code for a program on which that disagrees: the two order
// some effects differently.
func OCaml(programs []*generate.Program, proposed string) (string, error) {
	output, err := RunOCaml("ocamlc", programs)
	if err != nil || output == proposed {
		return output, err
	}
	answers, proposals := sections(output), sections(proposed)
	var disputed []*generate.Program
	for _, p := range programs {
		if answers[p.Seed] != proposals[p.Seed] {
			disputed = append(disputed, p)
		}
	}
	if output, err = RunOCaml("ocamlopt", disputed); err != nil {
		return "", err
	}
	for seed, answer := range sections(output) {
		answers[seed] = answer
	}
	return gather(answers, programs), nil
}

// Recorded answers from the output of an earlier run of OCaml.
func Recorded(output string) Oracle {
	answers := sections(output)
	return func(programs []*generate.Program, _ string) (string, error) {
		for _, p := range programs {
			if answers[p.Seed] == "" || p.Shrunk() {
				return "", fmt.Errorf("there is no record of program %d", p.Seed)
			}
		}
		return gather(answers, programs), nil
	}
}

// sections splits the output of programs by their seeds.
func sections(output string) map[uint64]string {
	bySeed := map[uint64]string{}
	for section := range strings.SplitSeq(output, generate.Heading) {
		var seed uint64
		if _, err := fmt.Sscan(section, &seed); err == nil {
			bySeed[seed] = generate.Heading + section
		}
	}
	return bySeed
}

func gather(answers map[uint64]string, programs []*generate.Program) string {
	var b strings.Builder
	for _, p := range programs {
		b.WriteString(answers[p.Seed])
	}
	return b.String()
}

// RunOCaml returns what programs print, with 31-bit ints, when ocamlc or ocamlopt compiles them.
func RunOCaml(compiler string, programs []*generate.Program) (output string, err error) {
	dir, err := os.MkdirTemp("", "mlrandom-")
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	source, executable := filepath.Join(dir, sourceName), filepath.Join(dir, "program")
	if err := os.WriteFile(source, []byte(generate.Narrow+generate.Prelude+generate.Source(programs...)), 0o600); err != nil {
		return "", err
	}
	if _, err := outputOf(exec.Command(compiler, "-w", "-a", "-o", executable, source)); err != nil {
		return "", fmt.Errorf("%s: %w", compiler, err)
	}
	return outputOf(exec.Command(executable))
}
