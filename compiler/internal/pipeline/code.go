package pipeline

import (
	"fmt"
	"net/url"

	"rules_ml/compiler/internal/backend"
	"rules_ml/compiler/internal/envelope"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/pass/closure"
	"rules_ml/compiler/internal/runtimeunit"
	"rules_ml/runtime"
)

// How the code of each kind of unit is laid out. The linker drops what a program
// does not use of the toolchain's units, and the near area is shared between
// the two units that every program has.
var (
	runtimePlacement = backend.Options{Sections: true, NearBytes: 8000}
	libraryPlacement = backend.Options{Sections: true}
	programPlacement = backend.Options{NearBytes: 56000}
)

// nearMargins is what is not for the units, of the near area of a program with C: see clink/join.ld.
const nearMargins = 768

func runCodegen(u *Unit, o *Options) (*Unit, error) {
	options := u.placement
	// The program's unit may come from a file, where only its name tells it from a module.
	if u.Name() == naming.Program {
		options = programPlacement
	}
	options.Validate, options.Debug, options.Processor = o.Validate, o.Debug, o.Processor()
	target := o.Target
	if o.WithC {
		target = target.BesideC()
		options.NearBytes = options.NearBytes * max(target.Facts().NearBytesBesideC-nearMargins, 0) / (runtimePlacement.NearBytes + programPlacement.NearBytes)
	}
	text, marks, err := backend.GenerateMarked(u.Cminor, target, options)
	if err != nil {
		return nil, blame("codegen", u.Name(), err)
	}
	// Without this directive the linker would put the object's path in the executable.
	heading := fmt.Appendf(nil, "\t.file \"%s\"\n", url.PathEscape(u.Name()))
	for i := range marks {
		marks[i].Offset += len(heading)
	}
	return &Unit{Assembly: &Assembly{Name: u.Name(), Text: append(heading, text...), Marks: marks}}, nil
}

// merge makes one Cminor unit of several.
func merge(name string, placement backend.Options, units []*Unit, o *Options) (*Unit, error) {
	whole := &cminor.Unit{Name: name}
	for _, u := range units {
		whole.Funcs = append(whole.Funcs, u.Cminor.Funcs...)
		whole.Data = append(whole.Data, u.Cminor.Data...)
	}
	return o.checked("merge", &Unit{IR: chain.Cminor, Cminor: whole, placement: placement})
}

// StdlibCode compiles the whole standard library, from nML or before, to one assembly file.
func StdlibCode(stdlib *envelope.Archive, o *Options) (*Unit, error) {
	units, err := Map(stdlib.Members, func(m *envelope.Member) (*Unit, error) {
		u, err := Decode(m.Content)
		if err == nil {
			u, err = Front(u, chain.Nml, o)
		}
		if err != nil {
			return nil, err
		}
		return Back(u, chain.Cminor, o)
	})
	if err != nil {
		return nil, err
	}
	whole, err := merge(naming.LibraryCode, libraryPlacement, units, o)
	if err != nil {
		return nil, err
	}
	return Back(whole, chain.Asm, o)
}

func (o *Options) runtime() runtime.Options {
	return runtime.Options{Target: o.Target.Facts().Name, Collector: o.GC, RootFrames: o.RootFrames(), WithC: o.WithC, CPS: o.CPS != CPSVariants[0]}
}

// Runtime gives the collector, the primitives and the routines that apply
// closures, as one Cminor unit.
func Runtime(o *Options) (*Unit, error) {
	written := &Unit{IR: chain.Cminor}
	err := o.step("runtime", naming.Runtime, func() (err error) {
		written.Cminor, err = runtimeunit.Parse(o.runtime(), o.Machine())
		return err
	})
	if err != nil {
		return nil, err
	}
	helpers, err := Back(&Unit{IR: chain.Fml, Term: closure.Helpers()}, chain.Cminor, o)
	if err != nil {
		return nil, err
	}
	return merge(naming.Runtime, runtimePlacement, []*Unit{written, helpers}, o)
}

// RuntimeCode gives the assembly of Runtime, followed by the start-up code.
func RuntimeCode(o *Options) (*Unit, error) {
	u, err := Runtime(o)
	if err != nil {
		return nil, err
	}
	if u, err = Back(u, chain.Asm, o); err != nil {
		return nil, err
	}
	startup, err := runtime.Startup(o.Target.Facts().Name)
	if o.WithC {
		startup, err = runtime.StartupWithC(o.Target.Facts().Name, o.Processor().SoftFloat)
	}
	u.Assembly.Text = append(u.Assembly.Text, startup...)
	return u, err
}
