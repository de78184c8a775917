package main

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A session is a job in its scratch folder.
type session struct {
	job
	start    string    // the folder that the job's paths are relative to
	scratch  string    // holds findlib's configuration and the project
	messages io.Writer // takes what Coq says when it fails
}

func (j job) run(messages io.Writer) (err error) {
	s := session{job: j, messages: messages}
	if s.start, err = os.Getwd(); err != nil {
		return err
	}
	if s.scratch, err = os.MkdirTemp("", "coq"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(s.scratch) }()
	if err := s.prepare(); err != nil {
		return err
	}
	order, err := s.order()
	if err != nil {
		return err
	}
	for _, name := range order {
		if _, err := s.coq(s.coqc, "-q", "-noglob", name); err != nil {
			return fmt.Errorf("coqc failed on %s: %w", name, err)
		}
	}
	return s.collect()
}

func (s session) project() string { return filepath.Join(s.scratch, "project") }

func (s session) findlibConfig() string { return filepath.Join(s.scratch, "findlib.conf") }

func (s session) prepare() error {
	for i, name := range s.names {
		if first := slices.Index(s.names, name); first != i {
			return fmt.Errorf("%s and %s are both %s to Coq", s.sources[first], s.sources[i], name)
		}
		if err := copyFile(s.sources[i], filepath.Join(s.project(), name)); err != nil {
			return err
		}
	}
	return os.WriteFile(s.findlibConfig(), nil, 0o644)
}

// order returns the names of the sources, each after those that it requires.
func (s session) order() ([]string, error) {
	if len(s.names) == 1 {
		return s.names, nil
	}
	sorted, err := s.coq(s.coqdep, append([]string{"-sort"}, s.names...)...)
	if err != nil {
		return nil, fmt.Errorf("coqdep failed: %w", err)
	}
	var order []string
	for _, word := range strings.Fields(sorted) {
		if name := filepath.Clean(word); slices.Contains(s.names, name) {
			order = append(order, name)
		}
	}
	if len(order) != len(s.names) {
		return nil, fmt.Errorf("coqdep cannot order %s", strings.Join(s.names, ", "))
	}
	return order, nil
}

// coq runs a tool in the project, with nothing of the machine's environment, and returns its output.
func (s session) coq(tool []string, args ...string) (string, error) {
	words := make([]string, len(tool))
	for i, word := range tool {
		words[i] = s.anchor(word)
	}
	root := s.anchor(s.libraryRoot)
	command := exec.Command(words[0], slices.Concat(words[1:], []string{"-R", ".", s.logicalPath}, args)...)
	command.Dir = s.project()
	command.Env = []string{
		"HOME=" + s.scratch,
		"XDG_DATA_DIRS=" + s.scratch,
		"COQLIB=" + filepath.Join(root, "coq"),
		"COQCORELIB=" + filepath.Join(root, "coq-core"),
		"OCAMLFIND_CONF=" + s.findlibConfig(),
		"OCAMLPATH=" + root,
	}
	var stdout, stderr bytes.Buffer
	command.Stdout, command.Stderr = &stdout, &stderr
	err := command.Run()
	if err != nil {
		_, _ = io.WriteString(s.messages, s.withSourcePaths(stdout.String()+stderr.String()))
	}
	return stdout.String(), err
}

// anchor makes absolute a word that is a path or a list of paths, and leaves a flag alone.
func (s session) anchor(word string) string {
	if strings.HasPrefix(word, "-") {
		return word
	}
	paths := filepath.SplitList(word)
	for i, path := range paths {
		if !filepath.IsAbs(path) {
			paths[i] = filepath.Join(s.start, path)
		}
	}
	return strings.Join(paths, string(filepath.ListSeparator))
}

// withSourcePaths makes Coq's messages name the user's files, and not our copies.
func (s session) withSourcePaths(message string) string {
	for i, name := range s.names {
		message = strings.ReplaceAll(message, `File "./`+name+`"`, `File "`+s.sources[i]+`"`)
	}
	return message
}

// collect copies each output from the extracted file of the same base name.
func (s session) collect() error {
	extracted := map[string]string{}
	err := filepath.WalkDir(s.project(), func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || !slices.Contains([]string{".ml", ".mli"}, filepath.Ext(path)) {
			return err
		}
		if extracted[entry.Name()] != "" {
			return fmt.Errorf("two extracted files are named %s", entry.Name())
		}
		extracted[entry.Name()] = path
		return nil
	})
	if err != nil {
		return err
	}
	for _, output := range s.outputs {
		if name := filepath.Base(output); extracted[name] == "" {
			return fmt.Errorf("`outs` names %s, but the extracted files are %v", name, slices.Sorted(maps.Keys(extracted)))
		}
	}
	for _, output := range s.outputs {
		if err := copyFile(extracted[filepath.Base(output)], output); err != nil {
			return err
		}
	}
	return nil
}

func copyFile(from, to string) error {
	contents, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(to), 0o755); err != nil {
		return err
	}
	return os.WriteFile(to, contents, 0o644)
}
