package compare

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"rules_ml/compiler/internal/layout"
	"rules_ml/compiler/internal/random/generate"
)

// Oracle returns what programs should print. Where OCaml allows several
// answers, it prefers the one proposed.
type Oracle func(programs []*generate.Program, proposed string) (string, error)

// ErrNoAnswer is an Oracle's error where OCaml's compiler itself fails, as 4.13 does on a few matches.
var ErrNoAnswer = errors.New("OCaml has no answer")

// OCaml is the OCaml on PATH, made to compute as a target does.
type OCaml struct{ Machine layout.Machine }

// Ask is an Oracle. It tries bytecode first, which is quick to make, and native
// code for a program on which that disagrees: the two order some effects differently.
func (o OCaml) Ask(programs []*generate.Program, proposed string) (string, error) {
	output, err := o.Run("ocamlc", programs)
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
	if output, err = o.Run("ocamlopt", disputed); err != nil {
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

// realRefs keeps ocamlopt 4.13 from making variables of refs. It stops with a
// fatal error on such a variable in a field of a block.
const realRefs = "let[@inline never] ref x = ref x\n"

// roomyHeap lets OCaml's compilers spend less time in their collector.
const roomyHeap = "OCAMLRUNPARAM=s=1M,o=1000"

// Run returns what programs print when ocamlc or ocamlopt compiles them.
func (o OCaml) Run(compiler string, programs []*generate.Program) (output string, err error) {
	dir, err := os.MkdirTemp("", "mlrandom-")
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	source, executable := filepath.Join(dir, sourceName), filepath.Join(dir, "program")
	text := realRefs + generate.Source(programs...)
	if o.Machine.WordBits() == 32 {
		text = generate.Narrow + text
	}
	if err := os.WriteFile(source, []byte(text), 0o600); err != nil {
		return "", err
	}
	if _, err := outputOf([]string{roomyHeap}, compiler, "-w", "-a", "-o", executable, source); err != nil {
		if strings.Contains(err.Error(), ">> Fatal error") {
			err = errors.Join(ErrNoAnswer, err)
		}
		return "", fmt.Errorf("%s: %w", compiler, err)
	}
	return outputOf(nil, executable)
}
