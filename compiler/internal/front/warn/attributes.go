package warn

import (
	"cmp"
	"errors"
	"slices"
	"sort"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/types"
)

// region is a part of a file in which an attribute has changed the settings.
type region struct {
	Settings
	start, end int32
	outer      *region
}

func (r *region) holds(at diag.Span) bool { return r.start <= at.Start && at.End <= r.end }

// readAttributes finds what the file's attributes say of warnings, from the outside in.
func (w *Watcher) readAttributes() {
	attributes := slices.Clone(w.file.Attributes)
	slices.SortStableFunc(attributes, func(a, b ast.Attribute) int {
		return cmp.Or(cmp.Compare(a.On.Start, b.On.Start), cmp.Compare(b.On.End, a.On.End))
	})
	for _, a := range attributes {
		switch {
		case a.Name == "warning", a.Name == "warnerror", a.Name == "alert" && a.Word == "":
			w.addRegion(a)
		case a.Name == "alert":
			w.addAlert(a, a.Word)
		case a.Name == deprecated:
			w.addAlert(a, deprecated)
		case a.Name == "ppwarning":
			w.warn(diag.Preprocessor, a.Span, "%s", a.Text)
		}
	}
}

func (w *Watcher) addRegion(a ast.Attribute) {
	outer := w.regionAt(a.On)
	r := &region{outer.Settings, a.On.Start, a.On.End, outer}
	var err error
	switch {
	case !a.HasText || a.Word != "":
		err = errors.New("it takes one string")
	case a.Name == "warning":
		err = r.change(a.Text, &r.shown)
	case a.Name == "warnerror":
		err = r.change(a.Text, &r.fatal)
	default:
		err = r.changeAlerts(a.Text)
	}
	if err != nil {
		w.warn(diag.AttributePayload, a.Span, "the attribute %s is ignored: %v.", a.Name, err)
		return
	}
	w.regions = append(w.regions, r)
	for i, word := range r.shown {
		w.possible[i] |= word &^ r.barred[i]
	}
}

// regionAt returns the innermost region that holds a place.
func (w *Watcher) regionAt(at diag.Span) *region {
	r := w.regions[sort.Search(len(w.regions), func(i int) bool { return w.regions[i].start > at.Start })-1]
	for r.outer != nil && !r.holds(at) {
		r = r.outer
	}
	return r
}

// wholeUnit is the offset under which the unit's own alerts are kept.
const wholeUnit = -1

// addAlert gives an alert to the declaration that a is on, or to the unit if it comes before all items.
func (w *Watcher) addAlert(a ast.Attribute, name string) {
	offset := a.On.Start
	if a.Floating {
		items := w.file.Structure
		if w.file.Interface {
			items = w.file.Signature
		}
		before := func(item ast.Item) bool { return 0 <= item.Base().Span.Start && item.Base().Span.Start < a.Span.Start }
		if offset = wholeUnit; slices.ContainsFunc(items, before) {
			return
		}
	}
	w.alerts[offset] = append(w.alerts[offset], types.Alert{Name: name, Message: a.Text})
}

// UnitNote returns the note of the unit as a whole.
func (w *Watcher) UnitNote() *types.Note { return &types.Note{Alerts: w.alerts[wholeUnit]} }

// alert reports the alerts of a declaration, which is named at a place.
func (w *Watcher) alert(at diag.Span, n *types.Note, name func() string) {
	if n == nil {
		return
	}
	for _, a := range n.Alerts {
		d := &diag.Diagnostic{Span: at, Warning: diag.Deprecated, Alert: a.Name, Message: name()}
		if a.Message != "" {
			d.Message += "\n" + a.Message
		}
		w.found = append(w.found, d)
	}
}
