package envelope

import "rules_ml/compiler/internal/wire"

// Archive is the schema's Archive with its members left encoded, since a build opens few of them.
type Archive struct {
	Label   string
	Members []*Member
}

// Member is one module's file.
type Member struct {
	Module  string
	Content []byte
	Imports []string
}

// Seal gives a file of that kind.
func (a *Archive) Seal(kind string) ([]byte, error) {
	var w wire.Writer
	w.String(1, a.Label)
	for _, m := range a.Members {
		mark := w.Open(2)
		w.String(1, m.Module)
		w.SetBytes(2, m.Content)
		for _, name := range m.Imports {
			w.SetBytes(3, []byte(name))
		}
		w.Close(mark)
	}
	return SealEncoded(kind, w.Data)
}

// OpenArchive reads a file that must be an archive of that kind. The members' contents are part of data.
func OpenArchive(data []byte, kind string) (*Archive, error) {
	payload, err := OpenEncoded(data, kind)
	if err != nil {
		return nil, err
	}
	r := wire.NewReader(payload)
	a := &Archive{Label: string(r.Bytes(1))}
	for r.Has(2) {
		mark := r.Open(2)
		m := &Member{Module: string(r.Bytes(1)), Content: r.Bytes(2)}
		for r.Has(3) {
			m.Imports = append(m.Imports, string(r.Bytes(3)))
		}
		r.Close(mark)
		a.Members = append(a.Members, m)
	}
	if !r.Done() {
		return nil, ErrCorrupt
	}
	return a, nil
}
