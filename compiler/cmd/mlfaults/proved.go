package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"rules_ml/compiler/internal/random/generate"
)

// provedPasses start the names of the faults that mlcheck must reject.
var provedPasses = []string{"number", "uncurry", "cps", "closure", "monadic", "roots", "cminor"}

var rejection = regexp.MustCompile(`mlcheck: (.*) \(exit status 1\)`)

func (f fault) pass() string {
	pass, _, _ := strings.Cut(f.name, ":")
	return pass
}

// onlyProved reports whether f is in code that no other build runs.
func (f fault) onlyProved() bool { return strings.Contains(f.name, "under --proved") }

// settings are the flags under which f may show.
func (f fault) settings() []string {
	if f.pass() == "cps" {
		return []string{"--cps=onepass", "--cps=naive"}
	}
	return []string{"--target=ppc32", "--target=amd64 --roots=frames"}
}

// plantProved builds random programs and the standard library with --proved, and sees that each fault fails the build.
func (s scratch) plantProved(faults []fault) error {
	source := generate.Source(generate.Range(0, uint64(s.count))...)
	if err := os.WriteFile(filepath.Join(s.dir, "random.ml"), []byte(source), 0o600); err != nil {
		return err
	}
	if err := s.buildCompiler(); err != nil {
		return err
	}
	sound := map[string][]byte{}
	for _, f := range faults {
		for _, flags := range f.settings() {
			if sound[flags] != nil {
				continue
			}
			var output string
			if sound[flags], output = s.compileProved(flags); sound[flags] == nil {
				return fmt.Errorf("with no fault planted: %s", output)
			}
		}
	}
	counts := map[string]int{}
	for _, f := range faults {
		verdict, err := s.with(f, func() (string, error) { return s.judgeProved(f, sound) })
		if err != nil {
			verdict = "UNTRIED " + err.Error()
		}
		outcome, detail, _ := strings.Cut(verdict, " ")
		fmt.Printf("%-9s %s\n          %s\n", outcome, f.name, detail)
		counts[outcome]++
	}
	fmt.Printf("of %d faults, %d were rejected and %d changed no code\n", len(faults), counts["rejected"], counts["unreached"])
	if counts["rejected"]+counts["unreached"] < len(faults) {
		return errors.New("a fault was not rejected")
	}
	return nil
}

// judgeProved gives a word for the outcome, and then what it saw.
func (s scratch) judgeProved(f fault, sound map[string][]byte) (string, error) {
	if err := s.buildCompiler(); err != nil {
		return "", err
	}
	verdict := "unreached --proved gives the same executables with it"
	for _, flags := range f.settings() {
		executable, output := s.compileProved(flags)
		if found := rejection.FindStringSubmatch(output); found != nil {
			return "rejected " + found[1], nil
		} else if found := refusal.FindStringSubmatch(output); found != nil && found[1] == "closure" && !strings.Contains(found[2], "runtime error") {
			return "rejected by the validator of closure, and not by mlcheck: " + found[2], nil
		} else if executable == nil {
			return "", errors.New(strings.SplitN(output, "\n", 2)[0])
		} else if !bytes.Equal(executable, sound[flags]) {
			verdict = "ACCEPTED the executable differs with " + flags
		}
	}
	return verdict, nil
}

func (s scratch) buildCompiler() error {
	if output, err := s.command("go", "build", "-ldflags=-s -w", "-o", "mlc", "./compiler/cmd/mlc"); err != nil {
		return fmt.Errorf("the copy does not build: %w\n%s", err, output)
	}
	return nil
}

// compileProved gives the executable, or else nil and the error message.
func (s scratch) compileProved(flags string) (executable []byte, message string) {
	output, err := s.command("./mlc", slices.Concat([]string{"build", "--proved", "-o", "random", "random.ml"}, strings.Fields(flags))...)
	if err == nil {
		executable, err = os.ReadFile(filepath.Join(s.dir, "random"))
	}
	if err != nil {
		return nil, output[max(strings.LastIndex(output, "Error: "), 0):]
	}
	return executable, ""
}
