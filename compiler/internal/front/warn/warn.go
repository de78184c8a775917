// Package warn finds OCaml's warnings in a file, and decides which are shown. The type
// checker tells a Watcher what it meets, and nothing that the Watcher does changes a type.
//
//	let f x = let y = 1 in x   ⇒   Warning 26 [unused-var]: unused variable y.
//
// A declaration that may turn out unused gets a types.Note, which its copies share and
// which lookups and the inclusion of module types mark. Where it cannot tell, the package
// stays silent, since a false warning may fail a build.
package warn

import (
	"cmp"
	"math"
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/types"
)

// Watcher gathers the warnings of one file.
type Watcher struct {
	file *ast.File
	// regions are sorted by their starts. The first is the whole file.
	regions []*region
	// possible holds the warnings that are shown anywhere in the file. No work is spent on the others.
	possible set
	// alerts gives those of each declaration, by the offset at which it begins.
	alerts map[int32][]types.Alert
	found  []*diag.Diagnostic
	// postponed holds the checks that wait until all types are known.
	postponed []func()

	declarations []declaration
	// notes finds what was made for an item or an open, since the signature of a recursive module is typed twice.
	notes  map[noteKey]*types.Note
	groups []*Group
	// signatures counts those around the place.
	signatures int
	// matchedLets holds, by where their patterns begin, the bindings that are typed as matches.
	matchedLets map[int32]bool
}

// New begins to watch a file.
func New(file *ast.File, settings Settings) *Watcher {
	w := &Watcher{
		file: file, regions: []*region{{Settings: settings, start: math.MinInt32}}, possible: settings.shown,
		alerts: map[int32][]types.Alert{}, notes: map[noteKey]*types.Note{}, matchedLets: map[int32]bool{},
	}
	w.readAttributes()
	w.Add(file.Warnings...)
	return w
}

// Add takes in warnings that were found elsewhere.
func (w *Watcher) Add(warnings ...*diag.Diagnostic) { w.found = append(w.found, warnings...) }

func (w *Watcher) warn(which diag.Warning, at diag.Span, format string, args ...any) {
	w.Add(diag.Warningf(which, at, format, args...))
}

func (w *Watcher) may(warnings ...diag.Warning) bool {
	return slices.ContainsFunc(warnings, w.possible.has)
}

// Finish returns the warnings to show, in the order of the text.
func (w *Watcher) Finish() []*diag.Diagnostic {
	for _, check := range w.postponed {
		check()
	}
	w.reportUnused()
	shown := slices.DeleteFunc(w.found, func(d *diag.Diagnostic) bool {
		visible, fatal := w.regionAt(d.Span).judge(d)
		d.Fatal = fatal
		return !visible
	})
	order := func(a, b *diag.Diagnostic) int {
		return cmp.Or(cmp.Compare(a.Span.Start, b.Span.Start), cmp.Compare(b.Span.End, a.Span.End),
			cmp.Compare(a.Warning, b.Warning), cmp.Compare(a.Alert, b.Alert), cmp.Compare(a.Message, b.Message))
	}
	slices.SortFunc(shown, order)
	return slices.CompactFunc(shown, func(a, b *diag.Diagnostic) bool { return order(a, b) == 0 })
}
