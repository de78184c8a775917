// Command mlfaults measures the checks themselves. It plants miscompilations in
// a scratch copy of the compiler, one at a time, and reports what catches each.
// It runs in the repository's folder.
//
//	mlfaults [-run REGEXP] [-count N] [-proved]
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

func main() {
	pattern := flag.String("run", "", "plant only the faults whose names match")
	count := flag.Uint("count", 5000, "how many random programs may try each fault")
	proved := flag.Bool("proved", false, "plant the faults of the proved passes, and let only --proved judge")
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := run(*pattern, *count, *proved); err != nil {
		fmt.Fprintln(os.Stderr, "mlfaults:", err)
		os.Exit(1)
	}
}

func run(pattern string, count uint, proved bool) (err error) {
	wanted, err := regexp.Compile(pattern)
	if err != nil {
		return err
	}
	faults, err := parseFaults(table)
	if err != nil {
		return err
	}
	unwanted := func(f fault) bool {
		return !wanted.MatchString(f.name) || proved && !slices.Contains(provedPasses, f.pass()) || !proved && f.onlyProved()
	}
	if faults = slices.DeleteFunc(faults, unwanted); len(faults) == 0 {
		return errors.New("no fault has such a name")
	}
	dir, err := os.MkdirTemp("", "mlfaults-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	s := scratch{dir, count}
	if err := s.prepare(); err != nil {
		return err
	}
	if proved {
		return s.plantProved(faults)
	}
	if verdict, err := s.judge(); err != nil {
		return err
	} else if verdict != "" {
		return fmt.Errorf("with no fault planted: %s", verdict)
	}
	return s.plantEach(faults)
}

// scratch is a copy of the compiler's sources.
type scratch struct {
	dir   string
	count uint
}

// prepare makes the copy.
func (s scratch) prepare() error {
	for _, folder := range []string{"compiler", "lib", "proto", "runtime", "tests"} {
		if err := os.CopyFS(filepath.Join(s.dir, folder), os.DirFS(folder)); err != nil {
			return fmt.Errorf("this is not the repository's folder: %w", err)
		}
	}
	for _, file := range []string{"go.mod", "go.sum"} {
		data, err := os.ReadFile(file)
		if err == nil {
			err = os.WriteFile(filepath.Join(s.dir, file), data, 0o600)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s scratch) plantEach(faults []fault) error {
	caught := 0
	for _, f := range faults {
		switch verdict, err := s.plant(f); {
		case err != nil:
			fmt.Printf("UNTRIED %s\n        %v\n", f.name, err)
		case verdict == "":
			fmt.Printf("MISSED  %s\n", f.name)
		default:
			caught++
			fmt.Printf("caught  %s\n        %s\n", f.name, verdict)
		}
	}
	fmt.Printf("%d of %d faults were caught\n", caught, len(faults))
	if caught < len(faults) {
		return errors.New("a fault was not caught")
	}
	return nil
}

// plant tries f on random programs, and if they miss it, on the tests of its own package and then on wider ones.
func (s scratch) plant(f fault) (string, error) {
	verdict, err := s.with(f, s.judge)
	for _, folder := range []string{"./" + filepath.Dir(f.file), "./compiler/internal/backend", "./tests/faults", "./tests/programs"} {
		if tests, _ := filepath.Glob(filepath.Join(folder, "*_test.go")); verdict != "" || err != nil || tests == nil {
			continue
		}
		test := func() (string, error) { return s.test(folder) }
		if verdict, err = test(); verdict != "" || err != nil {
			return "", errors.Join(fmt.Errorf("with no fault planted: %s", verdict), err)
		}
		verdict, err = s.with(f, test)
	}
	return verdict, err
}

var failedTest = regexp.MustCompile(`--- FAIL: (\w+)`)

// test runs a package's tests, and names the first that fails.
func (s scratch) test(folder string) (string, error) {
	output, err := s.command("go", "test", "-failfast", "-vet=off", "-timeout=0", folder)
	if failed := failedTest.FindStringSubmatch(output); failed != nil {
		return "by " + failed[1] + " in " + folder, nil
	}
	return "", err
}

// with runs judge while f is planted.
func (s scratch) with(f fault, judge func() (string, error)) (verdict string, err error) {
	sound, faulty, err := f.edit(s.dir)
	if err != nil {
		return "", err
	}
	path := filepath.Join(s.dir, f.file)
	defer func() { err = errors.Join(err, os.WriteFile(path, sound, 0o600)) }()
	if err := os.WriteFile(path, faulty, 0o600); err != nil {
		return "", err
	}
	return judge()
}

// judge builds mlrandom from the copy and runs it. It returns what objects, if anything does.
func (s scratch) judge() (string, error) {
	if output, err := s.command("go", "build", "-ldflags=-s -w", "-o", "mlrandom", "./compiler/cmd/mlrandom"); err != nil {
		return "", fmt.Errorf("the copy does not build: %w\n%s", err, output)
	}
	output, err := s.command("./mlrandom", "-quick", fmt.Sprint("-count=", s.count))
	if err == nil {
		return "", nil
	}
	return verdictOf(output)
}

func (s scratch) command(name string, args ...string) (string, error) {
	command := exec.Command(name, args...)
	command.Dir = s.dir
	command.Env = append(command.Environ(), "ML_CACHE="+filepath.Join(s.dir, "cache"))
	output, err := command.CombinedOutput()
	return string(output), err
}

var (
	difference = regexp.MustCompile(`(?m)^(.*) changes the meaning of program (\d+): (.*) --validate .*\n(.*)`)
	crashed    = regexp.MustCompile(`(?m)^(panic|fatal error): .*`)
	refusal    = regexp.MustCompile(`internal error in the pass (\w+), on [^:]*: (.*)`)
)

// verdictOf sums up the output of an mlrandom that failed.
func verdictOf(output string) (string, error) {
	found := difference.FindStringSubmatch(output)
	if crash := crashed.FindString(output); found == nil && crash != "" {
		return "by a crash of mlrandom: " + crash, nil
	} else if found == nil {
		return "", fmt.Errorf("mlrandom failed: %s", output)
	}
	culprit, seed, command, detail := found[1], found[2], found[3], found[4]
	if reason := refusal.FindStringSubmatch(detail); reason != nil {
		return fmt.Sprintf("from seed %s, by the validation of %s: %s", seed, reason[1], reason[2]), nil
	}
	if strings.HasPrefix(detail, "it prints") {
		detail = "the output differs"
	}
	return fmt.Sprintf("from seed %s, by `%s`, which blames %s: %s", seed, command, strings.TrimSuffix(culprit, ","), detail), nil
}
