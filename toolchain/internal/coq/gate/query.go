package gate

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"rules_ml/toolchain/internal/coq"
)

// An oracle puts questions to Coq about some modules, which it requires but does not import.
type oracle struct {
	*coq.Session
	modules []string
	flags   []string
}

// The logical path of the file of questions.
const questions = "RulesMlQuestions"

func (g *Gate) newOracle(modules []string) (oracle, error) {
	session, err := g.Open(questions, g.Libraries)
	o := oracle{Session: session, modules: modules}
	for _, report := range g.reports {
		o.flags = append(o.flags, report.Flags...)
	}
	slices.Sort(o.flags)
	o.flags = slices.Compact(o.flags)
	return o, err
}

// ask runs a command on each name, and returns the answers. Each is written to a file of its own.
func (o oracle) ask(command string, names []string) ([]string, error) {
	if len(names) == 0 {
		return nil, nil
	}
	var script strings.Builder
	for _, module := range o.modules {
		fmt.Fprintf(&script, "Require %s.\n", module)
	}
	script.WriteString("Set Printing All.\nSet Printing Width 1000000.\nSet Printing Depth 1000000.\n")
	for i, name := range names {
		fmt.Fprintf(&script, "Redirect \"answer%d\" %s %s.\n", i, command, name)
	}
	if err := coq.WriteFile(filepath.Join(o.Folder, "Questions.v"), []byte(script.String())); err != nil {
		return nil, err
	}
	if _, stderr, err := o.Compile(slices.Concat(o.flags, []string{"-q", "-noglob", "-w", "-all", "Questions.v"})...); err != nil {
		return nil, fmt.Errorf("coqc failed on `%s`: %w\n%s", command, err, stderr)
	}
	answers := make([]string, len(names))
	for i := range names {
		answer, err := os.ReadFile(filepath.Join(o.Folder, fmt.Sprintf("answer%d.out", i)))
		if err != nil {
			return nil, err
		}
		answers[i] = string(answer)
	}
	return answers, nil
}

// locate returns the full names of the constants and types that end in each name. The one that Coq would take comes first.
func (o oracle) locate(names []string) ([][]string, error) {
	answers, err := o.ask("Locate Term", names)
	found := make([][]string, len(answers))
	for i, answer := range answers {
		for line := range strings.Lines(answer) {
			if words := strings.Fields(line); len(words) > 1 && slices.Contains([]string{"Constant", "Inductive", "Constructor"}, words[0]) {
				found[i] = append(found[i], words[1])
			}
		}
	}
	return found, err
}
