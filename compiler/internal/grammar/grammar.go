// Package grammar runs ocamllex, ocamlyacc or Menhir on one file. Each writes its
// outputs beside its input, with both paths in their line directives. So it runs on a
// copy in a scratch folder, and the paths are then put as the user knows them:
//
//	# 12 "/tmp/mlc-1/lexer.mll"   ⇒   # 12 "calc/lexer.mll"
package grammar

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"rules_ml/compiler/internal/binutils"
	"rules_ml/compiler/internal/front/source"
)

// Job is one run of a generator.
type Job struct {
	// Tool is the generator with its flags.
	Tool binutils.Tool
	// Path is what messages call the grammar, and OutputFolder where they say that the outputs are.
	Path, OutputFolder string
	Data               []byte
}

// Result is what a generator wrote.
type Result struct {
	// Files has each output under its base name.
	Files    map[string][]byte
	Messages string
}

// Run runs the generator. If that fails, the result still has its messages.
func Run(job Job) (result Result, err error) {
	// The generators know no byte-order mark, and would count a CR as a column.
	text, err := source.Decode(job.Path, job.Data)
	if err != nil {
		return result, err
	}
	dir, err := os.MkdirTemp("", "mlc-")
	if err != nil {
		return result, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	input := filepath.Join(dir, filepath.Base(job.Path))
	if err := os.WriteFile(input, []byte(text.Text), 0o600); err != nil {
		return result, err
	}
	paths := strings.NewReplacer(input, job.Path, dir, job.OutputFolder)
	command := job.Tool.Command(input)
	command.Env = []string{"TMPDIR=" + dir}
	messages, err := command.CombinedOutput()
	if result.Messages = paths.Replace(string(messages)); err != nil {
		return result, fmt.Errorf("no code was generated from %s: %w", job.Path, err)
	}
	if err := os.Remove(input); err != nil {
		return result, err
	}
	result.Files, err = collect(dir, paths)
	return result, err
}

func collect(dir string, paths *strings.Replacer) (map[string][]byte, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	for _, entry := range entries {
		data, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		if err != nil {
			return nil, err
		}
		// Menhir's .cmly is no text, and gives each string's length.
		if filepath.Ext(entry.Name()) != ".cmly" {
			data = []byte(paths.Replace(string(data)))
		}
		files[entry.Name()] = data
	}
	return files, nil
}
