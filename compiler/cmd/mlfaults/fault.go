package main

import (
	_ "embed"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

//go:embed faults.txt
var table string

// fault is one wrong edit to a source file.
type fault struct {
	name, file, right, wrong string
}

// parseFaults reads paragraphs of four lines, after one that is a comment.
func parseFaults(text string) (faults []fault, err error) {
	for _, paragraph := range strings.Split(strings.TrimSpace(text), "\n\n")[1:] {
		lines := strings.Split(paragraph, "\n")
		if len(lines) != 4 || !strings.HasPrefix(lines[2], "- ") || !strings.HasPrefix(lines[3], "+ ") {
			return nil, fmt.Errorf("the fault %q is malformed", lines[0])
		}
		faults = append(faults, fault{lines[0], lines[1], lines[2][2:], lines[3][2:]})
	}
	return faults, nil
}

// edit returns the content of f's file under root, without the fault and with it.
func (f fault) edit(root string) (sound, faulty []byte, err error) {
	if sound, err = os.ReadFile(filepath.Join(root, f.file)); err != nil {
		return nil, nil, err
	}
	if n := strings.Count(string(sound), f.right); n != 1 {
		return nil, nil, fmt.Errorf("the text of the fault %q occurs %d times in %s", f.name, n, f.file)
	}
	return sound, []byte(strings.Replace(string(sound), f.right, f.wrong, 1)), nil
}
