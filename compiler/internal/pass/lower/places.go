package lower

import (
	"sort"

	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/term"
)

// locate makes t's line that of the statements to come. A form that has lost its
// position takes that of its first operand, and failing that keeps the line before it.
func (b *builder) locate(t *term.Term) {
	if !b.Debug {
		return
	}
	for t.Pos.Line == 0 && len(t.Args) > 0 {
		t = t.Args[0]
	}
	if line := t.Pos.Line; line > 0 && len(b.files) > 0 {
		file := b.files[max(sort.Search(len(b.files), func(i int) bool { return b.files[i].Base >= line })-1, 0)]
		b.place = cminor.Place{File: file.Path, Line: line - file.Base}
	}
}

func filesOf(u *term.Unit) []term.File {
	if u.Source == "" {
		return u.Files
	}
	return []term.File{{Path: u.Source}}
}
