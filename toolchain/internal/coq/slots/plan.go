// Package slots compiles the files whose Requires Bazel cannot know when it lays out its actions: generated files,
// those of other repositories, and all that require them.
//
// The rules declare rows of empty slots, each row after the one before, that are wide enough for any order of the files.
// Plan gives each file a slot. Stage packs it into a bundle with just the modules that it loads, so the action that
// compiles the bundle is cached for as long as those stay the same. Place gives the results their names.
package slots

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"rules_ml/toolchain/coq/source"
	"rules_ml/toolchain/internal/coq"
	"rules_ml/toolchain/internal/coq/compile"
)

// A Library is the files to order, and what they may use.
type Library struct {
	compile.Unit              // what the files share
	Sources      []coq.Source // to order
	Others       []coq.Source // its other files
}

// A Task is a file's part of the plan.
type Task struct {
	Source   coq.Source
	Siblings []coq.Source // the files that it loads
	Requires []string     // modules
	Slot     int          // counted through all rows
}

// An edge is a Require of another file that is to be ordered.
type edge struct {
	to    int
	place string
}

// Plan returns a task for each source, given the widths of the rows.
func (l Library) Plan(rows []int) ([]Task, error) {
	unit, index := l.Unit, map[string]int{}
	for i, s := range l.Sources {
		name := source.Module(l.LogicalPath, s.Name)
		index[name] = i
		unit.Modules = append(unit.Modules, coq.Module{Name: name, LogicalPath: l.LogicalPath, Label: l.Label})
	}
	for _, s := range slices.Concat(l.Sources, l.Others) {
		file, err := compile.Read(s)
		if err != nil {
			return nil, err
		}
		unit.Siblings = append(unit.Siblings, file)
	}
	tasks, edges := make([]Task, len(l.Sources)), make([][]edge, len(l.Sources))
	for i := range tasks {
		unit.Source = unit.Siblings[i]
		tasks[i].Source = unit.Source.Source
		for j, file := range withLoaded(unit) {
			if j > 0 {
				tasks[i].Siblings = append(tasks[i].Siblings, file.Source)
			}
			for _, require := range source.Requires(string(file.Text)) {
				for _, module := range unit.Resolve(require) {
					tasks[i].Requires = append(tasks[i].Requires, module.Name)
					if to, ok := index[module.Name]; ok {
						edges[i] = append(edges[i], edge{to, require.Place(file.Path, string(file.Text))})
					}
				}
			}
		}
	}
	levels, err := l.levels(edges)
	if err != nil {
		return nil, err
	}
	return tasks, assign(tasks, levels, rows)
}

// withLoaded returns a unit's source, and then all that it reads with Load.
func withLoaded(unit compile.Unit) []compile.File {
	files := []compile.File{unit.Source}
	for i := 0; i < len(files); i++ {
		for _, sentence := range source.Sentences(string(files[i].Text), 0, len(files[i].Text)) {
			if !sentence.Is("Load") {
				continue
			}
			for _, file := range unit.Loaded(sentence.Loaded()) {
				if !slices.ContainsFunc(files, func(f compile.File) bool { return f.Name == file.Name }) {
					files = append(files, file)
				}
			}
		}
	}
	return files
}

// levels groups the files by the length of their longest chain of Requires.
func (l Library) levels(edges [][]edge) (levels [][]int, err error) {
	heights := make([]int, len(edges)) // one more than the level, once known
	var path []int
	var visit func(file int) error
	visit = func(file int) error {
		if heights[file] > 0 {
			return nil
		}
		path = append(path, file)
		level := 0
		for _, e := range edges[file] {
			if start := slices.Index(path, e.to); start >= 0 {
				return l.cycle(append([]int{file}, path[start:]...), e.place)
			}
			if err := visit(e.to); err != nil {
				return err
			}
			level = max(level, heights[e.to])
		}
		path, heights[file] = path[:len(path)-1], level+1
		if level == len(levels) {
			levels = append(levels, nil)
		}
		levels[level] = append(levels[level], file)
		return nil
	}
	for file := range edges {
		if err := visit(file); err != nil {
			return nil, err
		}
	}
	return levels, nil
}

func (l Library) cycle(files []int, place string) error {
	var names []string
	for _, file := range files {
		names = append(names, l.Sources[file].Path)
	}
	return compile.PlacedError{Place: place, Message: fmt.Sprintf("This Require makes a cycle: %s requires %s.", names[0], strings.Join(names[1:], ", which requires "))}
}

// assign puts each level in the next row that can hold it. A level that is wider than any row takes several.
func assign(tasks []Task, levels [][]int, rows []int) error {
	widest, slot := slices.Max(rows), 0
	for _, level := range levels {
		for part := range slices.Chunk(level, widest) {
			for len(rows) > 0 && rows[0] < len(part) {
				slot, rows = slot+rows[0], rows[1:]
			}
			if len(rows) == 0 {
				return errors.New("the rules have declared too few slots")
			}
			for i, file := range part {
				tasks[file].Slot = slot + i
			}
			slot, rows = slot+rows[0], rows[1:]
		}
	}
	return nil
}
