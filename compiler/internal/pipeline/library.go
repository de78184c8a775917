package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/envelope"
	"rules_ml/compiler/internal/front"
	"rules_ml/compiler/internal/front/iface"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/pb"
	"rules_ml/runtime/stdlib"
)

// The kinds of the files that describe libraries.
const (
	InterfacesKind = "interface"
	ManifestKind   = "manifest"
	StdlibKind     = "library"
)

const stdlibLabel = "the standard library"

// Source is a .ml or .mli file.
type Source = front.File

// Dependencies are the interfaces of other libraries, the standard one among the Direct.
type Dependencies struct {
	Direct, Indirect []*envelope.Archive
}

// Library is some sources that were checked together.
type Library struct {
	// Units holds the εML of each module, in the order in which they run.
	Units    []*Unit
	Manifest *pb.Manifest
	Warnings []*diag.Diagnostic

	interfaces *envelope.Archive
}

// Typecheck checks the sources of the library called label, and translates them
// to εML. The result is never nil.
func Typecheck(label string, sources []Source, deps Dependencies, o *Options) (*Library, error) {
	index, err := deps.index()
	if err != nil {
		return &Library{}, err
	}
	config := front.Config{Lookup: index.lookup, Typed: o.Typed, Trusted: o.Trusted}
	if o.Trusted {
		config.Later = stdlib.Later
	}
	library, err := typecheck(label, sources, config, o)
	if fault, is := errors.AsType[*diag.Diagnostic](err); is {
		index.explainDuplicate(fault, sources)
	}
	return library, err
}

// CheckNamespace says what is wrong with the name of a namespace, if anything is.
func CheckNamespace(name string) error { return front.CheckNamespace(name) }

// CheckOpen says what is wrong with the name of a module to open, if anything is.
func CheckOpen(name string) error { return front.CheckOpen(name) }

func typecheck(label string, sources []Source, config front.Config, o *Options) (*Library, error) {
	library := &Library{Manifest: &pb.Manifest{Label: label}, interfaces: &envelope.Archive{Label: label}}
	config.WordBits = o.Machine().WordBits()
	var result *front.Result
	err := o.step("typecheck", label, func() (err error) {
		result, err = front.Compile(config, sources)
		return err
	})
	if err != nil {
		return library, err
	}
	library.Warnings = result.Warnings
	if slices.ContainsFunc(result.Warnings, func(w *diag.Diagnostic) bool { return w.Fatal }) {
		return library, fmt.Errorf("%s has warnings that count as errors", label)
	}
	for _, u := range result.Units {
		library.interfaces.Members = append(library.interfaces.Members, &envelope.Member{Module: u.Name, Content: iface.Encode(u.Interface)})
		if u.Code == nil {
			continue
		}
		code, err := o.checked("typecheck", &Unit{IR: chain.Eml, Term: u.Code})
		if err != nil {
			return library, err
		}
		imports := slices.DeleteFunc(slices.Clone(u.Code.Imports), func(name string) bool { return !naming.InLibrary(name) })
		library.Units = append(library.Units, code)
		library.Manifest.Modules = append(library.Manifest.Modules, &pb.Manifest_Module{Name: u.Name, Imports: imports})
	}
	// An edit to a function's body may change the modules' order, and must not change this file.
	slices.SortFunc(library.interfaces.Members, func(a, b *envelope.Member) int { return cmp.Compare(a.Module, b.Module) })
	return library, nil
}

// interfaceIndex finds the modules of other libraries, whose interfaces stay encoded until they are needed.
type interfaceIndex map[string]storedInterface

type storedInterface struct {
	front.Dependency
	content []byte
}

func (d Dependencies) index() (interfaceIndex, error) {
	index := interfaceIndex{}
	for i, library := range slices.Concat(d.Direct, d.Indirect) {
		for _, m := range library.Members {
			if other := index[m.Module]; other.content != nil {
				return nil, duplicateModule(m.Module, other.Label, library.Label)
			}
			index[m.Module] = storedInterface{front.Dependency{Indirect: i >= len(d.Direct), Label: library.Label}, m.Content}
			namespace, module := naming.Unwrapped(m.Module)
			if _, taken := index[module]; !taken && i < len(d.Direct) && !naming.InLibrary(m.Module) {
				index[module] = storedInterface{Dependency: front.Dependency{Namespace: namespace}}
			}
		}
	}
	return index, nil
}

// explainDuplicate adds a hint to an error if a source repeats a dependency's module. The
// types that the dependency takes from that module are then confused with the source's.
func (index interfaceIndex) explainDuplicate(fault *diag.Diagnostic, sources []Source) {
	for _, s := range sources {
		unit := naming.Wrapped(s.Namespace, front.ModuleName(s.Path))
		if other := index[unit]; other.content != nil && !naming.InLibrary(unit) {
			hint := fmt.Sprintf("The module %s is defined both in %s and in %s.\n%s", naming.PathOfUnit(unit), s.Path, other.Label, front.DuplicateCure)
			fault.Suggestion = strings.TrimSpace(fault.Suggestion + "\n" + hint)
			return
		}
	}
}

func (index interfaceIndex) lookup(module string) (_ front.Dependency, err error) {
	stored := index[module]
	if stored.content != nil {
		stored.Interface, err = iface.Decode(stored.content)
	}
	return stored.Dependency, err
}

// EncodeInterfaces gives the file that dependent libraries read.
func (l *Library) EncodeInterfaces() ([]byte, error) {
	return l.interfaces.Seal(InterfacesKind)
}

// EncodeManifest gives the file of l.Manifest.
func (l *Library) EncodeManifest() ([]byte, error) { return envelope.Seal(ManifestKind, l.Manifest) }

// Stdlib compiles the standard library. It gives the file of its interfaces, and
// that of its code in an IR up to nML.
func Stdlib(ir chain.IR, o *Options) (interfaces, code []byte, err error) {
	sources, err := embeddedSources(stdlib.Files, "", "")
	if err != nil {
		return nil, nil, err
	}
	library, err := typecheck(stdlibLabel, sources, front.Config{Stdlib: true, Later: stdlib.Later, Deprecated: stdlib.Deprecated}, o)
	if err != nil {
		return nil, nil, err
	}
	members, err := Map(library.Units, func(u *Unit) (*envelope.Member, error) {
		u, err := Front(u, ir, o)
		if err != nil {
			return nil, err
		}
		content, err := o.Encode(u)
		return &envelope.Member{Module: u.Name(), Content: content, Imports: u.Term.Imports}, err
	})
	if err != nil {
		return nil, nil, err
	}
	if interfaces, err = library.EncodeInterfaces(); err != nil {
		return nil, nil, err
	}
	code, err = (&envelope.Archive{Label: stdlibLabel, Members: members}).Seal(StdlibKind)
	return interfaces, code, err
}

// DecodeInterfaces reads what EncodeInterfaces gave.
func DecodeInterfaces(data []byte) (*envelope.Archive, error) {
	return envelope.OpenArchive(data, InterfacesKind)
}

// DecodeManifest reads what EncodeManifest gave.
func DecodeManifest(data []byte) (*pb.Manifest, error) {
	m := &pb.Manifest{}
	return m, envelope.Open(data, ManifestKind, m)
}

// DecodeStdlib reads the code that Stdlib gave.
func DecodeStdlib(data []byte) (*envelope.Archive, error) {
	return envelope.OpenArchive(data, StdlibKind)
}

// PrintInterfaces writes the signatures in a library's interface file.
func PrintInterfaces(w io.Writer, data []byte) error {
	library, err := DecodeInterfaces(data)
	if err != nil {
		return err
	}
	for _, m := range library.Members {
		signature, err := iface.Decode(m.Content)
		if err == nil {
			_, err = io.WriteString(w, "(* "+m.Module+" *)\n")
		}
		if err == nil {
			err = iface.Print(w, signature)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
