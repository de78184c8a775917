// Package clink links ML with C. Join makes one ordinary object of a program's ML code and its
// runtime, which any C linker and any linker script can take; Link has a C compiler do the rest.
package clink

import (
	"bytes"
	"debug/elf"
	_ "embed"
	"errors"
	"fmt"
	"slices"
	"strings"

	"rules_ml/compiler/internal/backend"
	"rules_ml/compiler/internal/backend/asm"
	"rules_ml/compiler/internal/binutils"
	"rules_ml/compiler/internal/ir/cfunc"
	"rules_ml/compiler/internal/ir/naming"
)

//go:embed join.ld
var joinScript string

const (
	// publicPrefix begins the names that C may use.
	publicPrefix = "caml_"
	// privatePrefix is put before any other name that C could define too.
	privatePrefix = "ml."
	// defaultMain is the runtime's main function.
	defaultMain = "ml_default_main"
)

var cFunctionPrefix = asm.Escaped(naming.CFunction(""))

// Join links objects that were compiled for C into one. With main, that has a main function, which C's own overrides.
func Join(ld binutils.Tool, target backend.Facts, objects [][]byte, main bool) ([]byte, error) {
	target.BoardScript, target.LinkerScript = "", strings.ReplaceAll(joinScript, "NEAR_BYTES", fmt.Sprint(target.NearBytesBesideC))
	target.LinkerFlags = slices.Concat(target.EmulationFlags, []string{"-r", "-d", "--gc-sections", "-e", defaultMain})
	joined, err := binutils.Link(ld, target, objects)
	if err != nil {
		return nil, err
	}
	return renameGlobals(joined, func(name string, defined bool) (string, elf.SymBind) {
		switch {
		case !defined:
			return strings.TrimPrefix(name, cFunctionPrefix), 0
		case name == defaultMain && main:
			return "main", elf.STB_WEAK
		case cfunc.IsIdentifier(name) && !strings.HasPrefix(name, publicPrefix):
			return privatePrefix + name, 0
		default:
			return name, 0
		}
	})
}

// renameGlobals gives each global symbol the name that rename chooses, and its binding too unless that is 0.
// The names go in a longer copy of their table, at the end of the file.
func renameGlobals(object []byte, rename func(name string, defined bool) (string, elf.SymBind)) ([]byte, error) {
	file, err := elf.NewFile(bytes.NewReader(object))
	if err != nil {
		return nil, err
	}
	symbols, err := file.Symbols()
	if err != nil {
		return nil, err
	}
	table := file.SectionByType(elf.SHT_SYMTAB)
	names, err := file.Sections[table.Link].Data()
	if err != nil {
		return nil, err
	}
	format, out := formats[file.Class], slices.Clone(object)
	for i, s := range symbols {
		if elf.ST_BIND(s.Info) == elf.STB_LOCAL {
			continue
		}
		entry := out[table.Offset+uint64(i+1)*table.Entsize:]
		name, binding := rename(s.Name, s.Section != elf.SHN_UNDEF)
		if name != s.Name {
			file.ByteOrder.PutUint32(entry, uint32(len(names)))
			names = append(append(names, name...), 0)
		}
		if binding != 0 {
			entry[format.symbolInfo] = elf.ST_INFO(binding, elf.ST_TYPE(s.Info))
		}
	}
	headers, put := uint64(file.ByteOrder.Uint32(out[format.headers:])), func(at uint64, n int) { file.ByteOrder.PutUint32(out[at:], uint32(n)) }
	if file.Class == elf.ELFCLASS64 {
		headers, put = file.ByteOrder.Uint64(out[format.headers:]), func(at uint64, n int) { file.ByteOrder.PutUint64(out[at:], uint64(n)) }
	}
	header := headers + uint64(table.Link)*format.headerBytes
	if header+format.headerBytes > uint64(len(out)) {
		return nil, errors.New("the linker's output is cut short")
	}
	put(header+format.sectionOffset, len(out))
	put(header+format.sectionSize, len(names))
	return append(out, names...), nil
}

// formats gives the places of e_shoff, st_info, sh_offset and sh_size, and the size of a section's header.
var formats = map[elf.Class]struct{ headers, symbolInfo, sectionOffset, sectionSize, headerBytes uint64 }{
	elf.ELFCLASS32: {32, 12, 16, 20, 40},
	elf.ELFCLASS64: {40, 4, 24, 32, 64},
}
