package codec

import (
	"slices"
	"sort"

	"rules_ml/compiler/internal/ir/origin"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pb"
)

// originWriter numbers scopes and definitions from 1, by their contents, each after those that it names.
type originWriter struct {
	table       pb.Origins
	scopes      map[origin.Scope]uint32
	scopeRows   map[scopeRow]uint32
	definitions map[definitionKey]uint32
	files       map[string]uint32
}

type scopeRow struct {
	file, definition, caller uint32
	line, column             int32
}

type definitionKey struct {
	source string
	offset int32
}

func newOriginWriter() *originWriter {
	return &originWriter{
		scopes: map[origin.Scope]uint32{}, scopeRows: map[scopeRow]uint32{}, definitions: map[definitionKey]uint32{}, files: map[string]uint32{},
	}
}

func (w *originWriter) file(path string) uint32 {
	n, known := w.files[path]
	if !known {
		n, w.table.Paths = uint32(len(w.table.Paths)), append(w.table.Paths, []byte(path))
		w.files[path] = n
	}
	return n
}

func (w *originWriter) definition(d *origin.Definition) uint32 {
	if d == nil {
		return 0
	}
	key := definitionKey{d.Source, d.Offset}
	if w.definitions[key] == 0 {
		row := &pb.Origins_Definition{
			Outer: w.definition(d.Outer), Name: []byte(d.Name), Source: w.file(d.Source), Offset: d.Offset, Line: d.Line, Column: d.Column,
		}
		w.table.Definitions = append(w.table.Definitions, row)
		w.definitions[key] = uint32(len(w.table.Definitions))
	}
	return w.definitions[key]
}

func (w *originWriter) scope(s origin.Scope) uint32 {
	if n := w.scopes[s]; n != 0 {
		return n
	}
	row := scopeRow{file: w.file(s.File), definition: w.definition(s.In)}
	if s.Call != nil {
		row.caller, row.line, row.column = w.scope(s.Call.Scope), s.Call.Line, s.Call.Column
	}
	if w.scopeRows[row] == 0 {
		w.table.Scopes = append(w.table.Scopes, &pb.Origins_Scope{
			File: row.file, Definition: row.definition, Caller: row.caller, CallLine: row.line, CallColumn: row.column,
		})
		w.scopeRows[row] = uint32(len(w.table.Scopes))
	}
	w.scopes[s] = w.scopeRows[row]
	return w.scopeRows[row]
}

// scopeTable holds the scopes of a file, each at its number. No scope has the number 0.
type scopeTable []origin.Scope

// readOrigins gives the table of m, which may be nil, and reports whether it is well formed.
func readOrigins(m *pb.Origins) (_ scopeTable, ok bool) {
	paths, definitions, scopes := m.GetPaths(), []*origin.Definition{nil}, scopeTable{{}}
	for _, d := range m.GetDefinitions() {
		if uint64(d.Source) >= uint64(len(paths)) || uint64(d.Outer) >= uint64(len(definitions)) {
			return nil, false
		}
		definitions = append(definitions, &origin.Definition{
			Name: string(d.Name), Source: string(paths[d.Source]), Offset: d.Offset, Line: d.Line, Column: d.Column, Outer: definitions[d.Outer],
		})
	}
	for _, s := range m.GetScopes() {
		call, ok := scopes.pos(s.Caller, s.CallLine, s.CallColumn)
		if !ok || uint64(s.File) >= uint64(len(paths)) || uint64(s.Definition) >= uint64(len(definitions)) {
			return nil, false
		}
		scopes = append(scopes, origin.Scope{File: string(paths[s.File]), In: definitions[s.Definition], Call: call})
	}
	return scopes, true
}

// pos gives a place in a scope, or nil for the number 0.
func (t scopeTable) pos(scope uint32, line, column int32) (_ *origin.Pos, ok bool) {
	if scope == 0 || uint64(scope) >= uint64(len(t)) {
		return nil, scope == 0
	}
	return &origin.Pos{Line: line, Column: column, Scope: t[scope]}, true
}

// unscoped gives the origin of a node that is stored with no scope, whose line tells its file.
func unscoped(u *term.Unit, line, column int32) *origin.Pos {
	if line <= 0 {
		return nil
	}
	file := term.File{Path: u.Source}
	if len(u.Files) > 0 {
		file = u.Files[max(sort.Search(len(u.Files), func(i int) bool { return u.Files[i].Base >= line })-1, 0)]
	}
	return &origin.Pos{Line: line - file.Base, Column: column, Scope: origin.Scope{File: file.Path}}
}

// unscopedLine undoes unscoped, and reports whether p needs no scope.
func unscopedLine(u *term.Unit, p *origin.Pos) (line int32, enough bool) {
	if p.Line <= 0 || p.In != nil || p.Call != nil {
		return 0, false
	}
	if i := slices.IndexFunc(u.Files, func(f term.File) bool { return f.Path == p.File }); i >= 0 {
		return p.Line + u.Files[i].Base, true
	}
	return p.Line, len(u.Files) == 0 && p.File == u.Source
}
