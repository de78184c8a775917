package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"rules_ml/tests/harness"
)

// benchmark is NAME.ml; or NAME.v, which extracts NAME_x.ml, with NAME_main.ml.
// NAME.expected is its output.
type benchmark struct{ folder, name string }

func (b benchmark) title() string { return filepath.Base(b.folder) + "/" + b.name }

func find(folders []string, filter *regexp.Regexp) (found []benchmark, err error) {
	for _, folder := range folders {
		if folder, err = filepath.Abs(folder); err != nil {
			return nil, err
		}
		err = filepath.WalkDir(folder, func(path string, _ fs.DirEntry, err error) error {
			name, isOutput := strings.CutSuffix(filepath.Base(path), ".expected")
			if b := (benchmark{filepath.Dir(path), name}); isOutput && filter.MatchString(b.title()) {
				found = append(found, b)
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	if len(found) == 0 {
		return nil, errors.New("no program matches")
	}
	return found, nil
}

// prepare gives b's OCaml sources a folder in the cache, named by their
// contents. What Coq and the peer make of them stays there.
func (b benchmark) prepare(cache string) (*harness.Program, error) {
	expected, err := os.ReadFile(filepath.Join(b.folder, b.name+".expected"))
	if err != nil {
		return nil, err
	}
	p := &harness.Program{Name: b.title(), Stdout: string(expected), Sources: []string{b.name + ".ml"}}
	inputs := p.Sources
	_, err = os.Stat(filepath.Join(b.folder, b.name+".v"))
	extracted := err == nil
	if extracted {
		inputs = []string{b.name + ".v", b.name + "_main.ml"}
		p.Sources = []string{b.name + "_x.mli", b.name + "_x.ml", b.name + "_main.ml"}
	}
	texts := make([][]byte, len(inputs))
	for i, name := range inputs {
		if texts[i], err = os.ReadFile(filepath.Join(b.folder, name)); err != nil {
			return nil, err
		}
	}
	p.Dir = filepath.Join(cache, fmt.Sprintf("%s-%.8x", b.name, sha256.Sum256(fmt.Appendf(nil, "%q", texts))))
	return p, once(p.Dir, func(dir string) (err error) {
		for i, name := range inputs {
			err = errors.Join(err, os.WriteFile(filepath.Join(dir, name), texts[i], 0o644))
		}
		if extracted && err == nil {
			_, err = harness.Command{Args: []string{"coqc", inputs[0]}, Dir: dir}.Succeed()
		}
		return err
	})
}

// once fills the folder at path, unless it exists. A folder is never seen half filled.
func once(path string, fill func(dir string) error) (err error) {
	if _, err := os.Stat(path); err == nil {
		return nil
	}
	dir, err := os.MkdirTemp(filepath.Dir(path), "new-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	if err := fill(dir); err != nil {
		return err
	}
	if err := os.Rename(dir, path); !errors.Is(err, fs.ErrExist) {
		return err
	}
	return nil
}
