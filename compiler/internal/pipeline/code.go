package pipeline

import (
	"fmt"
	"net/url"

	"rules_ml/compiler/internal/backend"
	"rules_ml/compiler/internal/codec"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/pass/closure"
	"rules_ml/compiler/internal/pass/entry"
	"rules_ml/compiler/internal/runtimeunit"
	"rules_ml/proto/pb"
	"rules_ml/runtime"
)

// The units that the toolchain supplies. No module can have these names.
const (
	runtimeName = "#Runtime"
	stdlibName  = "#Stdlib"
)

// placement says how a unit's code is laid out. The linker drops what a program
// does not use of the toolchain's units, and the near area is shared between
// the two units that every program has.
func placement(unit string) backend.Options {
	switch unit {
	case runtimeName:
		return backend.Options{Sections: true, NearBytes: 8000}
	case stdlibName:
		return backend.Options{Sections: true}
	case entry.Name:
		return backend.Options{NearBytes: 56000}
	default:
		return backend.Options{}
	}
}

func runCodegen(u *Unit, o *Options) (*Unit, error) {
	options := placement(u.Name())
	options.Validate, options.Debug = o.Validate, o.Debug
	text, err := backend.Generate(u.Cminor, o.Target, options)
	if err != nil {
		return nil, blame("codegen", u.Name(), err)
	}
	// Without this directive the linker would put the object's path in the executable.
	heading := fmt.Appendf(nil, "\t.file \"%s\"\n", url.PathEscape(u.Name()))
	return &Unit{Assembly: &Assembly{Name: u.Name(), Text: append(heading, text...)}}, nil
}

// merge makes one Cminor unit of several.
func merge(name string, units []*Unit, o *Options) (*Unit, error) {
	whole := &cminor.Unit{Name: name}
	for _, u := range units {
		whole.Funcs = append(whole.Funcs, u.Cminor.Funcs...)
		whole.Data = append(whole.Data, u.Cminor.Data...)
	}
	return o.checked("merge", &Unit{IR: codec.Cminor, Cminor: whole})
}

// StdlibCode compiles the nML of the whole standard library to one assembly file.
func StdlibCode(stdlib *pb.Archive, o *Options) (*Unit, error) {
	units, err := Map(stdlib.Members, func(m *pb.Archive_Member) (*Unit, error) {
		u, err := Decode(m.Content)
		if err != nil {
			return nil, err
		}
		return Back(u, codec.Cminor, o)
	})
	if err != nil {
		return nil, err
	}
	whole, err := merge(stdlibName, units, o)
	if err != nil {
		return nil, err
	}
	return Back(whole, Asm, o)
}

// Runtime gives the collector, the primitives and the routines that apply
// closures, as one Cminor unit.
func Runtime(o *Options) (*Unit, error) {
	written := &Unit{IR: codec.Cminor}
	err := o.step("runtime", runtimeName, func() (err error) {
		written.Cminor, err = runtimeunit.Parse(runtime.Options{Target: o.Target.Facts().Name, Collector: o.GC, RootFrames: o.RootFrames()}, o.Machine())
		return err
	})
	if err != nil {
		return nil, err
	}
	helpers, err := Back(&Unit{IR: codec.Fml, Term: closure.Helpers()}, codec.Cminor, o)
	if err != nil {
		return nil, err
	}
	return merge(runtimeName, []*Unit{written, helpers}, o)
}

// RuntimeCode gives the assembly of Runtime, followed by the start-up code.
func RuntimeCode(o *Options) (*Unit, error) {
	u, err := Runtime(o)
	if err != nil {
		return nil, err
	}
	if u, err = Back(u, Asm, o); err != nil {
		return nil, err
	}
	startup, err := runtime.Startup(o.Target.Facts().Name)
	u.Assembly.Text = append(u.Assembly.Text, startup...)
	return u, err
}
