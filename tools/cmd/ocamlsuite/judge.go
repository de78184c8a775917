package main

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"rules_ml/runtime"
	"rules_ml/tests/harness"
	"rules_ml/tests/stdlib"
)

type outcome string

const (
	passed   outcome = "passed"
	failed   outcome = "FAILED"
	leftOut  outcome = "left out"
	excepted outcome = "excepted"
	// optimised is the best outcome of a test that is ofTheOptimiser, and does not count as passed.
	optimised outcome = "-O2 only"
)

// ofTheOptimiser names the tests that assert how little they allocate. -O0 promises nothing of that, so it is not run on them.
var ofTheOptimiser = []string{"basic/localfunction.ml"}

// ofOCamlsHeap gives the tests that only OCaml's own representation can pass, each with its reason. They are not run.
var ofOCamlsHeap = map[string]string{
	"lib-obj/with_tag.ml":  "it asserts that Obj.with_tag of a constant is static data",
	"misc/weaklifetime.ml": "it runs until 20 major collections, which OCaml's arrays of more than 256 words bring about",
}

type verdict struct {
	outcome outcome
	why     string
}

func (v verdict) describe(name string) string {
	if v.why == "" {
		return name
	}
	return name + ": " + v.why
}

// judge runs one test. An error is a fault of the machine, not of the test.
func judge(files suite, name string, peer peer) (v verdict, err error) {
	if why := ofOCamlsHeap[name]; why != "" {
		return verdict{excepted, why}, nil
	}
	sources, err := files.sources(name)
	if err != nil {
		return verdict{leftOut, err.Error()}, nil
	}
	dir, err := os.MkdirTemp("", "ocamlsuite-")
	if err != nil {
		return v, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	p, key := &harness.Program{Name: name, Dir: dir}, sha256.New()
	for _, source := range sources {
		p.Sources = append(p.Sources, path.Base(source))
		key.Write([]byte(source + "\x00" + files[source] + "\x00"))
		if err := os.WriteFile(filepath.Join(dir, path.Base(source)), []byte(files[source]), 0o600); err != nil {
			return v, err
		}
	}
	reference, hasReference := files["tests/"+strings.TrimSuffix(name, ".ml")+".reference"]
	// The peer is slow, and is not needed if the program does what the suite says.
	p.Stdout = reference
	first := peer.try(p)
	if first.outcome != failed {
		return first, nil
	}
	if why, err := peer.beyondUs(p); err != nil || why != "" {
		return verdict{leftOut, why}, err
	}
	want, err := peer.result(p, fmt.Sprintf("%x", key.Sum(nil)))
	if err != nil {
		return v, err
	}
	switch {
	case want.Refusal != "":
		return verdict{leftOut, "ocamlopt refuses it as it stands: " + want.Refusal}, nil
	case want.Exit < 0 && !hasReference:
		return verdict{leftOut, "a signal kills ocamlopt's program"}, nil
	case want.Exit < 0, want.Exit == 0 && string(want.Stdout) == reference:
		return first, nil
	case want.Exit != 0:
		return verdict{leftOut, fmt.Sprint("ocamlopt's program exits with ", want.Exit)}, nil
	}
	p.Stdout = string(want.Stdout)
	return peer.try(p), nil
}

// try runs a program in each mode.
func (peer peer) try(p *harness.Program) verdict {
	v := verdict{outcome: passed}
	for _, mode := range peer.modes {
		if slices.Contains(ofTheOptimiser, p.Name) && slices.Contains(mode.Flags, "-O0") {
			v = verdict{optimised, "it asserts how little it allocates"}
			continue
		}
		got, err := mode.Run(p, p.Dir)
		if err == nil {
			err = p.Compare(got)
		}
		if err != nil {
			return verdict{failed, mode.Name + ": " + err.Error()}
		}
	}
	return v
}

// peer is ocamlopt for the target. It is slow, so its results are kept.
type peer struct {
	ocamlopt, cache string
	// missing is what the manual says that our library lacks.
	missing stdlib.Missing
	// modes are those in which mlc must agree with it.
	modes []harness.Mode
}

func findPeer(amd64 bool) (peer, error) {
	root, err := harness.Root()
	if err != nil {
		return peer{}, err
	}
	built, err := harness.Command{Args: []string{filepath.Join(root, "tools", "ocaml-ppc32")}}.Succeed()
	if err != nil {
		return peer{}, err
	}
	cache, cacheErr := os.UserCacheDir()
	missing, err := stdlib.ReadMissing(root)
	p := peer{filepath.Join(strings.TrimSpace(built.Stdout), "ocamlopt"), filepath.Join(cache, "mlc-ocamlsuite"), missing, harness.Basic}
	if amd64 {
		p.ocamlopt, p.cache = "ocamlopt", filepath.Join(p.cache, "amd64")
		p.modes = slices.DeleteFunc(slices.Clone(harness.Matrix), func(m harness.Mode) bool {
			return !m.Amd64 || m.Kind != "" && !slices.Contains(runtime.Collectors, m.Kind)
		})
	}
	return p, errors.Join(err, cacheErr, os.MkdirAll(p.cache, 0o777))
}

var (
	errorPattern   = regexp.MustCompile(`(?m)^Error: (.*)`)
	unboundPattern = regexp.MustCompile(`^Unbound (?:module|value|constructor|type constructor) (\S+)`)
)

func firstError(messages string) string {
	if match := errorPattern.FindStringSubmatch(messages); match != nil {
		return match[1]
	}
	line, _, _ := strings.Cut(messages, "\n")
	return line
}

// beyondUs gives mlc's reason to refuse p, if that is a limit that the manual states.
func (peer peer) beyondUs(p *harness.Program) (string, error) {
	check, err := harness.Mlc(p.Dir, append([]string{"check"}, p.Sources...)...)
	if err != nil {
		return "", err
	}
	result, err := check.Run()
	if err != nil || result.Exit != 1 {
		return "", err
	}
	message := firstError(result.Stderr)
	if strings.HasSuffix(message, " are not supported") {
		return message, nil
	}
	if unbound := unboundPattern.FindStringSubmatch(message); unbound != nil && peer.missing.Covers(unbound[1]) {
		return "the library lacks " + unbound[1], nil
	}
	return "", nil
}

// peerResult is what ocamlopt's program did, or why there is none.
type peerResult struct {
	Refusal string
	Stdout  []byte
	Exit    int
}

func (peer peer) result(p *harness.Program, key string) (r peerResult, err error) {
	kept := filepath.Join(peer.cache, key)
	if data, err := os.ReadFile(kept); err == nil && json.Unmarshal(data, &r) == nil {
		return r, nil
	}
	compile := slices.Concat([]string{peer.ocamlopt, "-w", "-a", "-o", "peer"}, p.Sources)
	built, err := harness.Command{Args: compile, Dir: p.Dir}.Run()
	if err != nil {
		return r, err
	}
	if built.Exit != 0 {
		r.Refusal = firstError(built.Stderr)
	} else {
		ran, err := harness.Command{Args: harness.Launch(peer.modes[0].Amd64, "./peer"), Dir: p.Dir}.Run()
		if err != nil {
			return r, err
		}
		r.Stdout, r.Exit = []byte(ran.Stdout), ran.Exit
	}
	data, err := json.Marshal(r)
	return r, errors.Join(err, os.WriteFile(kept, data, 0o666))
}
