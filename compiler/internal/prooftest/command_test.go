package prooftest

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/pipeline"
	"rules_ml/tests/harness"
)

// Each program takes the first of these modes that suits it, from a place that moves on.
var provedModes = []harness.Mode{
	{Name: "stress", Kind: "stress", Env: []string{"ML_GC_STRESS=7"}},
	{Name: "amd64-frames", Kind: "frames", Flags: []string{"--target=amd64", "--roots=frames"}, Amd64: true},
	{Name: "plain"},
}

func TestProvedProgramsDoWhatOCamlsDo(t *testing.T) {
	t.Setenv("ML_CHECK", tool(t, "ML_CHECK"))
	for i, p := range programs(t) {
		modes := provedModes[i%2:]
		m := modes[slices.IndexFunc(modes, func(m harness.Mode) bool { return !p.Skip[m.Kind] && (!m.Amd64 || !p.Skip["amd64"]) })]
		m.Flags = append([]string{"--proved"}, m.Flags...)
		t.Run(p.Name, func(t *testing.T) { harness.Test(t, p, m) })
	}
}

// project is a folder with two modules, in which mlc runs with a script for mlcheck.
type project struct {
	*testing.T
	dir string
}

func newProject(t *testing.T) project {
	t.Helper()
	p := project{t, t.TempDir()}
	p.write("a.ml", `let twice f x = f (f x)`)
	p.write("b.ml", `let () = print_string (Str.global_replace (Str.regexp "4") "5" (string_of_int (A.twice succ 40)))`)
	return p
}

func (p project) write(name, text string) {
	check(p.T, os.WriteFile(filepath.Join(p.dir, name), []byte(text), 0o700))
}

// build gives what mlc did, and the arguments of each run of mlcheck. The script may do more before that.
func (p project) build(script string, flags ...string) (harness.Result, []string) {
	p.Helper()
	p.write("log", "")
	p.write("mlcheck", fmt.Sprintf("#!/bin/sh\necho \"$*\" >>log\n%s\nexec '%s' \"$@\"\n", script, tool(p.T, "ML_CHECK")))
	command, err := harness.Mlc(p.dir, slices.Concat([]string{"build", "--proved", "--lib=str", "-o", "out", "a.ml", "b.ml"}, flags)...)
	check(p.T, err)
	command.Env = []string{"ML_CHECK=", "PATH=" + p.dir + ":" + os.Getenv("PATH")}
	result, err := command.Run()
	check(p.T, err)
	log, err := os.ReadFile(filepath.Join(p.dir, "log"))
	check(p.T, err)
	return result, slices.Collect(strings.Lines(string(log)))
}

// judged maps each unit that mlcheck was given to its IRs, and lists the units of --link.
func judged(runs []string) (irs map[string]string, linked []string) {
	irs = map[string]string{}
	for _, run := range runs {
		if names, isLink := strings.CutPrefix(run, "--link "); isLink {
			linked = strings.Fields(names)
		}
		for _, word := range strings.Fields(run) {
			if parts := strings.Split(filepath.Base(word), "."); len(parts) == 3 {
				irs[parts[0]] += " " + parts[1]
			}
		}
	}
	return irs, linked
}

func TestEveryUnitThatIsLinkedIsJudgedOnce(t *testing.T) {
	p := newProject(t)
	result, runs := p.build("", "--cps=onepass", "-g")
	if result.Exit != 0 {
		t.Fatal(result.Stderr)
	}
	irs, linked := judged(runs)
	if units := slices.Sorted(maps.Keys(irs)); !slices.Equal(units, slices.Sorted(slices.Values(linked))) {
		t.Errorf("mlcheck saw %v, and the program has %v", units, linked)
	}
	back := " fml mon fminor"
	if pipeline.LastProved == chain.Cminor {
		back += " cminor"
	}
	const front = " eml numbered nml cps"
	for unit, want := range map[string]string{"A": front, "B": front, "Str": front, "Stdlib__List": front, "#Program": " nml cps", "#Apply": ""} {
		if irs[unit] != want+back {
			t.Errorf("of %s it saw%s", unit, irs[unit])
		}
	}
	run, err := harness.Command{Args: harness.Launch(false, filepath.Join(p.dir, "out"))}.Succeed()
	if err != nil || run.Stdout != "52" {
		t.Errorf("the program prints %q: %v", run.Stdout, err)
	}

	_, runs = p.build("", "--cps=onepass", "-g")
	if irs, linked = judged(runs); len(irs) != 3 || linked == nil {
		t.Errorf("with the libraries in the cache, mlcheck saw %v and %v", irs, linked)
	}
}

func TestAnyFailureOfTheCheckerFailsTheBuild(t *testing.T) {
	p := newProject(t)
	// One script serves them all, so that the library's verdicts are shared.
	const script = `. ./fault`
	for _, c := range []struct{ fault, want string }{
		{`case "$*" in *Stdlib__List.*) echo no lists; exit 1;; esac`, "no lists"},
		{`case "$*" in *B.eml.pb*) cp "$3" "$5";; esac`, "B: no pass leads to"},
		{`case "$*" in *Program.nml*) : >"$4";; esac`, "no file of mlc"},
		{`case "$*" in --link*) set -- "$@" A;; esac`, "two units of the program have one name"},
		{`case "$*" in *A.eml.pb*) kill -KILL $$;; esac`, "has not accepted the code"},
	} {
		p.write("fault", c.fault)
		result, _ := p.build(script)
		if _, err := os.Stat(filepath.Join(p.dir, "out")); err == nil || result.Exit != 1 || !strings.Contains(result.Stderr, c.want) {
			t.Errorf("with %s: exit code %d: %s", c.fault, result.Exit, result.Stderr)
		}
	}
}
