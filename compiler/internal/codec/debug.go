package codec

import (
	"errors"
	"slices"

	"rules_ml/compiler/internal/envelope"
	"rules_ml/compiler/internal/ir/origin"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pb"
)

// DebugKind is the kind of a side file.
const DebugKind = "debug"

// EncodeDebug gives the side file of an εML unit: all that Encode leaves out.
func EncodeDebug(u *term.Unit) ([]byte, error) { return envelope.Seal(DebugKind, debugOf(u)) }

func debugOf(u *term.Unit) *pb.Debug {
	m := &pb.Debug{Source: []byte(u.Source)}
	name := func(vars []*term.Var) {
		for _, v := range vars {
			m.Variables = append(m.Variables, []byte(v.Name))
		}
	}
	for _, f := range u.Files {
		m.Files = append(m.Files, &pb.Debug_File{Path: []byte(f.Path), Base: f.Base})
	}
	for _, d := range u.Defs {
		m.Labels = append(m.Labels, []byte(d.Label))
	}
	origins := newOriginWriter()
	for _, f := range u.Funcs {
		m.Labels = append(m.Labels, []byte(f.Label))
		name(f.Params)
	}
	u.Walk(func(t *term.Term) {
		addPos(m, u, origins, t.Pos)
		name(t.Vars)
	})
	if slices.ContainsFunc(u.Funcs, func(f *term.Func) bool { return f.Pos.Definition() != nil }) {
		for _, f := range u.Funcs {
			addPos(m, u, origins, f.Pos)
		}
	}
	if len(origins.table.Scopes) == 0 {
		m.Scopes = nil
	} else {
		m.Origins = &origins.table
	}
	return m
}

func addPos(m *pb.Debug, u *term.Unit, origins *originWriter, p *origin.Pos) {
	var line, column int32
	var scope uint32
	if p != nil {
		var enough bool
		if line, enough = unscopedLine(u, p); !enough {
			line, scope = p.Line, origins.scope(p.Scope)
		}
		column = p.Column
	}
	m.Lines, m.Columns, m.Scopes = append(m.Lines, line), append(m.Columns, column), append(m.Scopes, scope)
}

// ApplyDebug gives a decoded εML unit the names and positions of its side file.
func ApplyDebug(u *term.Unit, data []byte) error {
	m := &pb.Debug{}
	if err := envelope.Open(data, DebugKind, m); err != nil {
		return err
	}
	return applyDebug(u, m)
}

func applyDebug(u *term.Unit, m *pb.Debug) error {
	scopes, ok := readOrigins(m.Origins)
	short := !ok
	pos := func() *origin.Pos {
		line, column := take(&m.Lines, &short), take(&m.Columns, &short)
		if m.Origins == nil {
			return unscoped(u, line, column)
		}
		p, ok := scopes.pos(take(&m.Scopes, &short), line, column)
		if short = short || !ok; p == nil {
			return unscoped(u, line, column)
		}
		return p
	}
	name := func(vars []*term.Var) {
		for _, v := range vars {
			v.Name = string(take(&m.Variables, &short))
		}
	}
	for _, f := range m.Files {
		u.Files = append(u.Files, term.File{Path: string(f.Path), Base: f.Base})
	}
	u.Source = string(m.Source)
	for _, d := range u.Defs {
		d.Label = string(take(&m.Labels, &short))
	}
	for _, f := range u.Funcs {
		f.Label = string(take(&m.Labels, &short))
		name(f.Params)
	}
	u.Walk(func(t *term.Term) {
		t.Pos = pos()
		name(t.Vars)
	})
	if m.Origins != nil && len(m.Lines) > 0 {
		for _, f := range u.Funcs {
			f.Pos = pos()
		}
	}
	if short || len(m.Labels)+len(m.Lines)+len(m.Scopes)+len(m.Variables) > 0 {
		return errors.New("the debug file belongs to another unit")
	}
	return nil
}

// take removes the first entry of a list, or sets short.
func take[T any](list *[]T, short *bool) (entry T) {
	if len(*list) == 0 {
		*short = true
		return entry
	}
	entry, *list = (*list)[0], (*list)[1:]
	return entry
}
