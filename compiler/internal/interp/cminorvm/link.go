package cminorvm

import (
	"rules_ml/compiler/internal/ir/cminor"
)

// program gives every symbol an address.
type program struct {
	functions []*function
	exported  map[string]uint32
	private   map[*cminor.Unit]map[string]uint32
}

// function is a function of a unit, or one that is built in.
type function struct {
	source  *cminor.Func
	unit    *cminor.Unit
	builtin builtin
	// The rest is set at the first call.
	code       []instruction
	slots      int
	blockBytes uint32
}

func link(units []*cminor.Unit, m *memory) *program {
	p := &program{exported: map[string]uint32{}, private: map[*cminor.Unit]map[string]uint32{}}
	for _, b := range builtins {
		p.addFunction(&function{source: &cminor.Func{Name: b.name, Exported: true, Params: b.params}, builtin: b.id})
	}
	for _, u := range units {
		p.private[u] = map[string]uint32{}
		for _, f := range u.Funcs {
			p.addFunction(&function{source: f, unit: u})
		}
	}
	constantStart, constantEnd := p.place(units, cminor.Constant, m)
	p.place(units, cminor.Mutable, m)
	p.exported["ml_roots_start"], p.exported["ml_roots_end"] = p.place(units, cminor.Roots, m)
	for _, u := range units {
		for _, d := range u.Data {
			p.fill(u, p.private[u][d.Name]-uint32(itemsSize(d.Header)), d.Header, m)
			p.fill(u, p.private[u][d.Name], d.Items, m)
		}
	}
	m.protect(constantStart, constantEnd-constantStart, true, false)
	return p
}

func (p *program) define(u *cminor.Unit, name string, exported bool, address uint32) {
	if u != nil {
		p.private[u][name] = address
	}
	if !exported {
		return
	}
	if p.exported[name] != 0 {
		panic(stuck("two units define %s", name))
	}
	p.exported[name] = address
}

func (p *program) addFunction(f *function) {
	p.define(f.unit, f.source.Name, f.source.Exported, codeStart+wordBytes*uint32(len(p.functions)))
	p.functions = append(p.functions, f)
}

// address resolves a symbol as unit u sees it.
func (p *program) address(u *cminor.Unit, name string) uint32 {
	for _, symbols := range []map[string]uint32{p.private[u], p.exported} {
		if address, ok := symbols[name]; ok {
			return address
		}
	}
	panic(stuck("no unit defines %s", name))
}

func (p *program) function(address uint32) *function {
	index := (address - codeStart) / wordBytes
	if address%wordBytes != 0 || index >= uint32(len(p.functions)) {
		panic(stuck("%#x is called, but is no function", address))
	}
	return p.functions[index]
}

func alignedSize(n int) int { return (n + wordBytes - 1) &^ (wordBytes - 1) }

// place lays out one section of all the units.
func (p *program) place(units []*cminor.Unit, section cminor.Section, m *memory) (start, end uint32) {
	start, size := m.staticEnd, 0
	for _, u := range units {
		for _, d := range u.Data {
			if d.Section == section {
				size += alignedSize(itemsSize(d.Header))
				p.define(u, d.Name, d.Exported, start+uint32(size))
				size += alignedSize(itemsSize(d.Items))
			}
		}
	}
	return m.addStatic(size), start + uint32(size)
}

func itemSize(item cminor.Item) int {
	switch item.Kind {
	case cminor.BytesItem:
		return len(item.Text)
	case cminor.ZeroItem:
		return int(min(item.Int, mappingStart))
	case cminor.Int64Item:
		return 8
	default:
		return wordBytes
	}
}

func itemsSize(items []cminor.Item) (size int) {
	for _, item := range items {
		size += itemSize(item)
	}
	return size
}

func (p *program) fill(u *cminor.Unit, address uint32, items []cminor.Item, m *memory) {
	for _, item := range items {
		size := uint32(itemSize(item))
		switch item.Kind {
		case cminor.ZeroItem:
		case cminor.BytesItem:
			m.write(address, []byte(item.Text))
		case cminor.AddressItem:
			m.store(address, size, uint64(p.address(u, item.Text))+uint64(item.Int))
		default:
			m.store(address, size, uint64(item.Int))
		}
		address += size
	}
}
