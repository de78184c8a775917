// Package preprocess runs a tool from text to text on a source file, and sees to it that
// the lines of the result are known by those of the original.
//
//	cppo -D X a.ml   ⇒   # 1 "a.ml" ...
//
// A tool that writes line directives is believed. For any other, the two texts are
// compared word by word, and directives are added where lines have moved.
package preprocess

import (
	"bytes"
	"fmt"
	"io"
	"os/exec"
	"regexp"
	"strings"

	"rules_ml/compiler/internal/front/source"
)

// Job is one run of a tool.
type Job struct {
	// Command prints the text to compile.
	Command *exec.Cmd
	// Path is the name by which the command knows the source, and Display the one for messages.
	Path, Display string
	// Original is the source's content.
	Original []byte
}

// syntaxTreeMark begins the files in which OCaml's tools pass syntax trees.
const syntaxTreeMark = "Caml1999"

var directive = regexp.MustCompile(`(?m)^#[ \t]*[0-9]+[ \t]*"[^"\n]*"`)

// Run returns the text to compile. The tool's own messages go to the writer, whether or not it fails.
func Run(job Job, messages io.Writer) ([]byte, error) {
	var said strings.Builder
	job.Command.Stderr = &said
	output, err := job.Command.Output()
	_, _ = io.WriteString(messages, strings.ReplaceAll(said.String(), job.Path, job.Display)) // There is no one to tell.
	if err != nil {
		return nil, fmt.Errorf("the preprocessor failed on %s: %w", job.Display, err)
	}
	if bytes.HasPrefix(output, []byte(syntaxTreeMark)) {
		return nil, fmt.Errorf("the preprocessor gave a binary syntax tree for %s, and mlc reads text: run a ppx driver without -as-pp or -dump-ast", job.Display)
	}
	text, err := source.Decode(job.Display, output)
	if err != nil {
		return nil, err
	}
	// The path of a generated source differs between configurations, and must not get into the program.
	result := strings.ReplaceAll(text.Text, `"`+job.Path+`"`, `"`+job.Display+`"`)
	if strings.ContainsAny(job.Display, "\"\n") {
		return []byte(result), nil // No directive can name it.
	}
	if original, err := source.Decode(job.Display, job.Original); err == nil && !directive.MatchString(result) {
		result = realign(original.Text, result, job.Display)
	}
	return []byte(lineDirective(1, job.Display) + result), nil
}

func lineDirective(line int, path string) string { return fmt.Sprintf("# %d \"%s\"\n", line, path) }
