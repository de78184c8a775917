// Package coq runs Coq in a scratch folder that holds only what an action was given. Its subpackages are the
// actions of the Coq rules: compile makes one .vo file, slots orders the files that Bazel could not, and gate judges axioms.
package coq

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// A Source is a .v file.
type Source struct {
	Path string // where it lies, which messages give
	Name string // its path under the logical path
}

// A Module is a file that the build compiles.
type Module struct {
	Name        string
	LogicalPath string // of its library
	Label       string // of its library
	Object      string // the path of its .vo file
	Report      string // the path of its Report
}

// An Import is a library that came compiled.
type Import struct {
	LogicalPath string
	Label       string
	Folder      string // of its .vo files
	Plugins     string // a folder of findlib packages, or empty
}

// Libraries is all that a run of Coq may load, beside the standard library.
type Libraries struct {
	Modules []Module
	Imports []Import
}

// A Report is what the gate needs to know of a compiled file.
type Report struct {
	Flags     []string    // those of coqc that change the logic, which whatever loads the file needs too
	Loaded    []string    // the modules that it may have loaded
	Unproved  []Fact      // what Coq took without a proof or a check
	Axioms    []Fact      // what it declares as axioms
	Mentions  []Mention   // where it names something that has no body
	ToRealize []string    // the axioms of which Extraction warned, as it named them
	Extracted []Extracted // what its Extraction commands wrote
}

// A Fact says something of a declaration.
type Fact struct {
	Name  string // in full
	Place string // FILE:LINE
	What  string // such as "is admitted"
}

// A Mention is a use of an axiom in the text of a declaration.
type Mention struct {
	Module, Label string // the axiom's file, and the last part of its name
	By            Fact
}

// Extracted is a file that Coq wrote.
type Extracted struct {
	Path string // from the package's folder
	Text []byte
}

// Label returns the last part of a qualified name.
func Label(name string) string { return name[strings.LastIndexByte(name, '.')+1:] }

// ReadJSON reads a file that WriteJSON wrote.
func ReadJSON[T any](path string) (value T, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return value, err
	}
	if err := json.Unmarshal(text, &value); err != nil {
		return value, fmt.Errorf("%s: %w", path, err)
	}
	return value, nil
}

// WriteJSON writes a value to a file.
func WriteJSON(path string, value any) error {
	text, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return WriteFile(path, text)
}

// WriteFile writes a file, and makes its folder.
func WriteFile(path string, contents []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return os.WriteFile(path, contents, 0o644)
}

// CopyFile copies a file, and makes the copy's folder.
func CopyFile(from, to string) error {
	contents, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return WriteFile(to, contents)
}
