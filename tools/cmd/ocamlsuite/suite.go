package main

import (
	"archive/tar"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
)

// suite holds the files of OCaml's folder testsuite, by their path in it.
type suite map[string]string

// readSuite reads Debian's archive, which holds OCaml's release as another.
func readSuite(archive string) (suite, error) {
	file, err := os.Open(archive)
	if err != nil {
		return nil, fmt.Errorf("%w (install the package ocaml-source)", err)
	}
	files := suite{}
	err = eachFile(file, func(name string, release io.Reader) error {
		if !strings.HasSuffix(name, ".orig.tar.gz") {
			return nil
		}
		unzipped, err := gzip.NewReader(release)
		if err != nil {
			return err
		}
		return eachFile(unzipped, files.add)
	})
	return files, errors.Join(err, file.Close())
}

func (s suite) add(name string, content io.Reader) error {
	_, inside, ok := strings.Cut(name, "/testsuite/")
	if !ok {
		return nil
	}
	data, err := io.ReadAll(content)
	s[inside] = string(data)
	return err
}

func eachFile(archive io.Reader, visit func(name string, content io.Reader) error) error {
	entries := tar.NewReader(archive)
	for {
		header, err := entries.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil && header.Typeflag == tar.TypeReg {
			err = visit(header.Name, entries)
		}
		if err != nil {
			return err
		}
	}
}

// tests lists the .ml files that the selection names, as FOLDER/TEST.ml.
func (s suite) tests(selection []string) (names []string, err error) {
	all := slices.Sorted(maps.Keys(s))
	for _, wanted := range selection {
		before := len(names)
		for _, file := range all {
			name, ok := strings.CutPrefix(file, "tests/")
			if ok && path.Ext(name) == ".ml" && (name == wanted || path.Dir(name) == wanted) {
				names = append(names, name)
			}
		}
		if len(names) == before {
			return nil, fmt.Errorf("the suite has no test in %s", wanted)
		}
	}
	return names, nil
}

// plainTests lists those whose header asks for nothing.
func (s suite) plainTests() (names []string) {
	for _, file := range slices.Sorted(maps.Keys(s)) {
		name, ok := strings.CutPrefix(file, "tests/")
		if match := headerPattern.FindStringSubmatch(s[file]); ok && path.Ext(name) == ".ml" && match != nil && strings.TrimSpace(match[1]) == "" {
			names = append(names, name)
		}
	}
	return names
}

// A test starts with a comment that tells OCaml's test driver what to do.
var (
	headerPattern   = regexp.MustCompile(`(?s)\(\*\s*TEST\b(.*?)\*\)`)
	modulesPattern  = regexp.MustCompile(`\bmodules\s*=\s*"([^"]*)"`)
	libraryPattern  = regexp.MustCompile(`(?m)^\s*include\s+(\w+)`)
	actionPattern   = regexp.MustCompile(`(?m)^\s*\*+\s+([\w.-]+)`)
	runsNatively    = []string{"native", "run"}
	testingLibrary  = []string{"lib/testing.mli", "lib/testing.ml"}
	errNoHeader     = errors.New("it is a part of another test")
	errNotAProgram  = errors.New("OCaml's driver does not run it as a native program")
	errOtherLibrary = errors.New("it needs a library")
)

// sources gives the files of a test in the order of linking, or why it is not for us.
func (s suite) sources(name string) (files []string, err error) {
	file := "tests/" + name
	match := headerPattern.FindStringSubmatch(s[file])
	if match == nil {
		return nil, errNoHeader
	}
	header := match[1]
	var actions []string
	for _, action := range actionPattern.FindAllStringSubmatch(header, -1) {
		actions = append(actions, action[1])
	}
	if len(actions) > 0 && !slices.ContainsFunc(actions, func(a string) bool { return slices.Contains(runsNatively, a) }) {
		return nil, fmt.Errorf("%w (%s)", errNotAProgram, actions[0])
	}
	for _, library := range libraryPattern.FindAllStringSubmatch(header, -1) {
		if library[1] != "testing" {
			return nil, fmt.Errorf("%w: %s", errOtherLibrary, library[1])
		}
		files = append(files, testingLibrary...)
	}
	if modules := modulesPattern.FindStringSubmatch(header); modules != nil {
		for _, module := range strings.Fields(modules[1]) {
			if ext := path.Ext(module); ext != ".ml" && ext != ".mli" {
				return nil, fmt.Errorf("it needs %s, which is not ML", module)
			}
			files = s.withInterface(files, path.Join(path.Dir(file), module))
		}
	}
	return s.withInterface(files, file), nil
}

func (s suite) withInterface(files []string, file string) []string {
	if _, ok := s[file+"i"]; ok && !slices.Contains(files, file+"i") {
		files = append(files, file+"i")
	}
	return append(files, file)
}
