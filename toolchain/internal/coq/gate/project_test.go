package gate

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rules_ml/toolchain/coq/source"
	"rules_ml/toolchain/internal/coq"
	"rules_ml/toolchain/internal/coq/compile"
)

// Bazel gives the toolchain's Coq by flags. Without them, the tests use the machine's.
var installation coq.Installation

func TestMain(m *testing.M) {
	for name, command := range map[string]*[]string{"coqc": &installation.Coqc, "coqchk": &installation.Coqchk} {
		flag.Func(name, "a word of the command", func(word string) error {
			*command = append(*command, word)
			return nil
		})
	}
	flag.StringVar(&installation.Root, "root", "/usr/lib/ocaml", "the folder of Coq's library and plugins")
	flag.Parse()
	if coqc, err := exec.LookPath("coqc"); err == nil && installation.Coqc == nil {
		installation.Coqc, installation.Coqchk = []string{coqc}, []string{coqc + "hk"}
	}
	m.Run()
}

// A project is a library P in a scratch folder. Each file may require those compiled before it.
type project struct {
	*testing.T
	folder   string
	unit     compile.Unit
	messages strings.Builder
}

func newProject(t *testing.T) *project {
	if installation.Coqc == nil {
		t.Skip("needs Coq: run it with Bazel")
	}
	t.Parallel()
	return &project{T: t, folder: t.TempDir(), unit: compile.Unit{LogicalPath: "P"}}
}

func file(name, text string) compile.File {
	return compile.File{Source: coq.Source{Path: "proofs/" + name, Name: name}, Text: []byte(text)}
}

func (p *project) try(name, text string) error {
	stem := filepath.Join(p.folder, name)
	module := coq.Module{Name: source.Module("P", name), LogicalPath: "P", Label: "//proofs", Object: stem + "o", Report: stem + ".json"}
	p.unit.Source = file(name, text)
	err := compile.Run(installation, p.unit, module.Object, module.Report, &p.messages)
	if err == nil {
		p.unit.Modules = append(p.unit.Modules, module)
	}
	return err
}

func (p *project) add(name, text string) {
	p.Helper()
	if err := p.try(name, text); err != nil {
		p.Fatal(err, "\n", &p.messages)
	}
}

func (p *project) gate(allowed []string) *Gate {
	return &Gate{Installation: installation, Libraries: p.unit.Libraries, Allowed: allowed}
}

func (p *project) last() []string { return []string{p.unit.Modules[len(p.unit.Modules)-1].Name} }

// extract keeps a.ml of the last file, and checks that it is written just if the gate lets it pass.
func (p *project) extract(lenient bool, allowed ...string) error {
	p.Helper()
	output := filepath.Join(p.TempDir(), "a.ml")
	err := p.gate(allowed).Extraction(Extraction{p.last(), []coq.Source{{Path: output, Name: "a.ml"}}, lenient}, &p.messages)
	if _, missing := os.Stat(output); (missing == nil) != (err == nil) {
		p.Errorf("the gate says %v, and the output %v", err, missing)
	}
	return err
}

func (p *project) check(theorems string, allowed ...string) error {
	return p.gate(allowed).Assumptions(strings.Fields(theorems), p.last(), &p.messages)
}

func (p *project) passes(err error) {
	p.Helper()
	if err != nil {
		p.Error(err)
	}
}

// says checks an error's text. It drops the first part of the standard library's names, which differs in Rocq.
func (p *project) says(err error, parts ...string) string {
	p.Helper()
	if err == nil {
		p.Fatalf("no error, but want %q", parts)
	}
	text := strings.NewReplacer("Coq.", "", "Stdlib.", "", "Corelib.", "").Replace(err.Error())
	for _, part := range parts {
		if !strings.Contains(text, part) {
			p.Errorf("%q is missing from:\n%s", part, text)
		}
	}
	return text
}

// refuses checks all the names that the gate refuses, and returns them.
func (p *project) refuses(err error, names string) []string {
	p.Helper()
	text := p.says(err, "allowed_axioms: ")
	_, list, _ := strings.Cut(text, "allowed_axioms: ")
	got, want := strings.Split(strings.ReplaceAll(list, `"`, ""), ", "), strings.Fields(names)
	if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
		p.Errorf("got %q, want %q:\n%s", got, want, text)
	}
	return got
}
