// Package stdlib tests the standard library: its behaviour and its signatures
// against OCaml's, and its elementary functions against exact arithmetic.
package stdlib

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// Missing is the set of OCaml's names that our library lacks, such as "Oo" or "Stream.dump".
type Missing map[string]bool

var quoted = regexp.MustCompile("`([^`]+)`")

// ReadMissing reads the table under "What is missing" in the manual. The first
// name of a row is a module, and the others are its members.
func ReadMissing(root string) (Missing, error) {
	page, err := os.ReadFile(filepath.Join(root, "docs", "stdlib.md"))
	_, section, _ := strings.Cut(string(page), "\n## What is missing\n")
	section, _, _ = strings.Cut(section, "\n## ")
	missing := Missing{}
	for line := range strings.Lines(section) {
		names := quoted.FindAllStringSubmatch(line, -1)
		if !strings.HasPrefix(line, "|") || len(names) == 0 {
			continue
		}
		for _, member := range names[1:] {
			missing[strings.TrimPrefix(names[0][1]+"."+member[1], "Stdlib.")] = true
		}
	}
	return missing, err
}

// Covers reports whether a name is missing, or lies in a module that is.
func (m Missing) Covers(name string) bool {
	name = strings.TrimPrefix(name, "Stdlib.")
	for i, c := range name + "." {
		if c == '.' && m[name[:i]] {
			return true
		}
	}
	return false
}
