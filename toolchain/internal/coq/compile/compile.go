// Package compile runs coqc on one file. Out come its .vo file, a report for the gate, and Coq's messages,
// which name the user's file and not our copy.
package compile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"rules_ml/toolchain/coq/source"
	"rules_ml/toolchain/internal/coq"
)

// A Unit is a file with all that it needs.
type Unit struct {
	coq.Libraries
	Source      File
	Siblings    []File // which it may Load
	Label       string // of its target
	LogicalPath string
	Flags       []string
	Indirect    []string // the labels of libraries that it may not name
	Lookalikes  []Lookalike
}

// A Lookalike is a file of the workspace, outside the unit's libraries, that one of its Requires may mean.
type Lookalike struct {
	Path  string
	Label string // of the library that seems to hold it, if any
}

// A File is a source and its text.
type File struct {
	coq.Source
	Text []byte
}

// Read reads a source. It drops a byte order mark, which Coq's offsets do not count.
func Read(s coq.Source) (File, error) {
	text, err := os.ReadFile(s.Path)
	return File{s, []byte(strings.TrimPrefix(string(text), source.ByteOrderMark))}, err
}

// ErrReported means that Coq has refused a file, and said why.
var ErrReported = errors.New("coqc has given its reasons")

// Run compiles a unit, and writes its two outputs.
func Run(installation coq.Installation, unit Unit, object, report string, messages io.Writer) error {
	if err := unit.checkRequires(); err != nil {
		return err
	}
	session, err := installation.Open(unit.LogicalPath, unit.Libraries)
	if err != nil {
		return err
	}
	defer session.Close()
	if err := unit.prepare(session); err != nil {
		return err
	}
	globPath := filepath.Join(session.Scratch, "glob")
	// The report needs the glob file, so our flags come last, to override a -noglob.
	args := slices.Concat(unit.Flags, []string{"-q", "-time", "-dump-glob", globPath}, []string{"./" + unit.Source.Name})
	stdout, stderr, err := session.Compile(args...)
	_, _ = io.WriteString(messages, unit.withSourcePaths(session, timing.ReplaceAllString(stdout, "")+stderr))
	if err != nil {
		if !strings.Contains(stderr, "Error") {
			return fmt.Errorf("coqc failed on %s: %w", unit.Source.Path, err)
		}
		_, _ = io.WriteString(messages, unit.advice(stderr))
		return ErrReported
	}
	glob, err := os.ReadFile(globPath)
	if err != nil {
		return err
	}
	facts := unit.report(stdout, stderr, string(glob))
	if facts.Extracted, err = extracted(session); err != nil {
		return err
	}
	if err := coq.CopyFile(filepath.Join(session.Folder, unit.Source.Name+"o"), object); err != nil {
		return err
	}
	return coq.WriteJSON(report, facts)
}

func (u Unit) module() string { return source.Module(u.LogicalPath, u.Source.Name) }

func (u Unit) files() []File { return append([]File{u.Source}, u.Siblings...) }

// prepare copies the sources, and makes the folders that they write to, which Coq would not.
func (u Unit) prepare(session *coq.Session) error {
	for _, file := range u.files() {
		if err := coq.WriteFile(filepath.Join(session.Folder, file.Name), file.Text); err != nil {
			return err
		}
		current := session.Folder
		for _, sentence := range source.Sentences(string(file.Text), 0, len(file.Text)) {
			words := sentence.Command()
			if len(words) < 2 {
				continue
			}
			path, quoted := words[1].Unquoted()
			folder := filepath.Join(current, path)
			switch {
			case !quoted || filepath.IsAbs(path):
				continue
			case sentence.Is("Cd"):
				current = folder
			case sentence.Is("Extraction"):
				folder = filepath.Dir(folder)
			default:
				continue
			}
			if strings.HasPrefix(folder, session.Scratch+"/") {
				_ = os.MkdirAll(folder, 0o755) // If it cannot be made, Coq says so, with the place.
			}
		}
	}
	return nil
}

func (u Unit) withSourcePaths(session *coq.Session, message string) string {
	var pairs []string
	for _, file := range u.files() {
		for _, folder := range []string{"", "./", session.Folder + "/"} {
			pairs = append(pairs, `File "`+folder+file.Name+`"`, `File "`+file.Path+`"`)
		}
	}
	return strings.NewReplacer(append(pairs, session.Folder+"/", "")...).Replace(message)
}

func extracted(session *coq.Session) (files []coq.Extracted, err error) {
	err = filepath.WalkDir(session.Scratch, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || filepath.Ext(path) != ".ml" && filepath.Ext(path) != ".mli" {
			return err
		}
		text, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		name, err := filepath.Rel(session.Folder, path)
		files = append(files, coq.Extracted{Path: name, Text: text})
		return err
	})
	return files, err
}
