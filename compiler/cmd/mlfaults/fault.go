package main

import (
	_ "embed"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

//go:embed faults.txt
var table string

// fault is a wrong edit to a source file.
type fault struct {
	name, file string
	changes    []change
}

type change struct{ right, wrong string }

// parseFaults reads paragraphs, after one that is a comment.
func parseFaults(text string) (faults []fault, err error) {
	for _, paragraph := range strings.Split(strings.TrimSpace(text), "\n\n")[1:] {
		lines := strings.Split(paragraph, "\n")
		if len(lines) < 4 {
			return nil, fmt.Errorf("the fault %q changes nothing", lines[0])
		}
		f := fault{name: lines[0], file: lines[1]}
		for pair := range slices.Chunk(lines[2:], 2) {
			if len(pair) != 2 || !strings.HasPrefix(pair[0], "- ") || !strings.HasPrefix(pair[1], "+ ") {
				return nil, fmt.Errorf("the fault %q is malformed", f.name)
			}
			f.changes = append(f.changes, change{pair[0][2:], pair[1][2:]})
		}
		faults = append(faults, f)
	}
	return faults, nil
}

// edit returns the content of f's file under root, without the fault and with it.
func (f fault) edit(root string) (sound, faulty []byte, err error) {
	if sound, err = os.ReadFile(filepath.Join(root, f.file)); err != nil {
		return nil, nil, err
	}
	text := string(sound)
	for _, c := range f.changes {
		if n := strings.Count(text, c.right); n != 1 {
			return nil, nil, fmt.Errorf("a text of the fault %q occurs %d times in %s", f.name, n, f.file)
		}
		text = strings.Replace(text, c.right, c.wrong, 1)
	}
	return sound, []byte(text), nil
}
