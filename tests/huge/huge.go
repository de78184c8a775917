// Package huge writes programs of a size that only extraction reaches, each
// with the output that it must give.
package huge

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"rules_ml/tests/harness"
)

// Shape is one way of being huge.
type Shape struct {
	Name string
	// Size is the full size, in what the shape has many of.
	Size int
	// write returns the number that the program prints.
	write func(s *source, n int) int
}

// Shapes lists them all.
var Shapes = []Shape{
	{"list", 100_000, func(s *source, n int) int { return list(s, n, "%d") }},
	{"computed-list", 100_000, func(s *source, n int) int { return list(s, n, "id %d") }},
	{"computed-array", 50_000, array},
	{"numeral", 50_000, func(s *source, n int) int { return numeral(s, n, "O") }},
	{"computed-numeral", 50_000, func(s *source, n int) int { return numeral(s, n, "id O") }},
	{"table-rows", 100_000, tableRows},
	{"record-table", 20_000, recordTable},
	{"float-table", 100_000, floatTable},
	{"string-match", 10_000, stringMatch},
	{"globals", 20_000, globals},
	{"functions", 20_000, functions},
	{"recursive-functions", 20_000, recursiveFunctions},
	{"local-functions", 20_000, localFunctions},
	{"constructors", 5_000, constructors},
	{"statements", 20_000, statements},
	{"calls", 20_000, calls},
	{"loops", 5_000, loops},
	{"handlers", 5_000, handlers},
	{"float-lets", 20_000, floatLets},
	{"functor-applications", 2_000, functorApplications},
	{"nested-handlers", 5_000, nestedHandlers},
	{"option-binds", 5_000, optionBinds},
	{"state-binds", 5_000, stateBinds},
	{"nested-closures", 5_000, nestedClosures},
	{"nested-matches", 5_000, nestedMatches},
	{"nested-ifs", 10_000, nestedIfs},
	{"else-ifs", 20_000, elseIfs},
	{"conjunction", 20_000, conjunction},
	{"nested-loops", 2_000, nestedLoops},
	{"nested-operands", 20_000, nestedOperands},
	{"live-variables", 9_000, liveVariables},
	{"exponential-match", 100, exponentialMatch},
	{"tail-call-arguments", 400, tailCallArguments},
}

// Write puts the program of size n in a folder.
func (shape Shape) Write(folder string, n int) (*harness.Program, error) {
	text, result := shape.text(n)
	p := &harness.Program{Name: shape.Name, Dir: folder, Sources: []string{"huge.ml"}, Stdout: fmt.Sprintln(result)}
	return p, os.WriteFile(filepath.Join(folder, p.Sources[0]), []byte(text), 0o644)
}

func (shape Shape) text(n int) (text string, result int) {
	s := &source{}
	s.line("let id x = Sys.opaque_identity x")
	s.line("let mix a b = (a * 31 + b) land 0xffffff")
	result = shape.write(s, n)
	s.line("let () = print_int result; print_newline ()")
	return s.String(), result
}

// Least is a size that every shape can have, and at which only fixed costs show.
const Least = 2

var word = regexp.MustCompile(`\w+|\S`)

// Words counts the words and signs that the source has at size n, and not at the Least.
func (shape Shape) Words(n int) int {
	count := func(n int) int {
		text, _ := shape.text(n)
		return len(word.FindAllStringIndex(text, -1))
	}
	return count(n) - count(Least)
}

// Tenth gives the size at which the source has a tenth of its Words at size n.
// That is not n/10 if lines grow longer as they grow more.
func (shape Shape) Tenth(n int) int {
	tenth := shape.Words(n) / 10
	size := max(n/10, Least+1)
	for shape.Words(size) < tenth {
		size += max(size/100, 1)
	}
	return size
}

type source struct{ strings.Builder }

func (s *source) line(format string, args ...any) { s.WriteString(fmt.Sprintf(format, args...) + "\n") }

// mix is the programs' checksum, which depends on order and fits in 31 bits.
func mix(a, b int) int { return (a*31 + b) & 0xffffff }
