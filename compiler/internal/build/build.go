// Package build takes a whole program from its sources to an IR or an
// executable, in one process: what Bazel does with many actions.
//
// Modules are compiled in parallel, and the standard library and the runtime
// come from the user's cache.
package build

import (
	"fmt"
	"slices"

	"rules_ml/compiler/internal/binutils"
	"rules_ml/compiler/internal/cache"
	"rules_ml/compiler/internal/clink"
	"rules_ml/compiler/internal/envelope"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/mlcheck"
	"rules_ml/compiler/internal/pb"
	"rules_ml/compiler/internal/pipeline"
)

// Builder builds programs with one set of options.
type Builder struct {
	Options *pipeline.Options
	Cache   cache.Cache
	// CInputs are the files and flags for the C linker, if Options ask for C. With CLibrary, a static library is made in place of an executable.
	CInputs  []string
	CLibrary bool

	// ProveWith sets these.
	checker         *mlcheck.Checker
	checkerIdentity string
}

// Program is the checked sources of a program.
type Program struct {
	*pipeline.Library
	stdlib *envelope.Archive
	// bundled holds the libraries that it asks for.
	bundled []*pipeline.Library
}

// Check types the sources and translates them to εML. The result holds the
// warnings, even if there is an error.
func (b *Builder) Check(sources []pipeline.Source) (*Program, error) {
	interfaces, stdlib, err := b.stdlib(chain.Nml)
	if err != nil {
		return &Program{Library: &pipeline.Library{}}, err
	}
	p, visible := &Program{Library: &pipeline.Library{}, stdlib: stdlib}, []*envelope.Archive{interfaces}
	for _, name := range b.Options.Libraries {
		library, exported, err := pipeline.Bundled(name, interfaces, b.Options)
		if err != nil {
			return p, err
		}
		p.bundled, visible = append(p.bundled, library), append(visible, exported)
	}
	p.Library, err = pipeline.Typecheck("the program", sources, pipeline.Dependencies{Direct: visible}, b.Options)
	return p, err
}

func (p *Program) plan(stdlib *envelope.Archive) (*pipeline.Plan, error) {
	var manifests []*pb.Manifest
	for _, library := range p.bundled {
		manifests = append(manifests, library.Manifest)
	}
	return pipeline.NewPlan(stdlib, append(manifests, p.Manifest))
}

// front takes the modules of some libraries to that IR, or as far as nML.
func (b *Builder) front(ir chain.IR, libraries ...*pipeline.Library) ([]*pipeline.Unit, error) {
	var units []*pipeline.Unit
	for _, library := range libraries {
		units = append(units, library.Units...)
	}
	return pipeline.Map(units, func(u *pipeline.Unit) (*pipeline.Unit, error) { return pipeline.Front(u, ir, b.Options) })
}

// Modules gives the program's own code in that IR: a unit a module, or from nML
// on, when optimising, the one whole program.
func (b *Builder) Modules(p *Program, ir chain.IR) ([]*pipeline.Unit, error) {
	units, err := b.front(ir, p.Library)
	if err != nil || ir.Before(chain.Nml) {
		return units, err
	}
	if b.Options.Optimize {
		bundled, err := b.front(ir, p.bundled...)
		if err != nil {
			return nil, err
		}
		whole, err := b.program(p, append(bundled, units...))
		if err != nil {
			return nil, err
		}
		units = []*pipeline.Unit{whole}
	}
	return b.back(units, ir)
}

// program gives the unit that starts p. It needs the modules only when optimising.
func (b *Builder) program(p *Program, modules []*pipeline.Unit) (*pipeline.Unit, error) {
	plan, err := p.plan(p.stdlib)
	if err != nil {
		return nil, err
	}
	return pipeline.Program(plan, modules, b.Options)
}

func (b *Builder) back(units []*pipeline.Unit, ir chain.IR) ([]*pipeline.Unit, error) {
	return pipeline.Map(units, func(u *pipeline.Unit) (*pipeline.Unit, error) { return pipeline.Back(u, ir, b.Options) })
}

// Whole gives, in that IR and in order, all the compiled code that the program
// runs: the libraries' and the entry unit as well as its own.
func (b *Builder) Whole(p *Program, ir chain.IR) ([]*pipeline.Unit, error) {
	modules, err := b.Modules(p, ir)
	if err != nil {
		return nil, err
	}
	library, err := b.Library(p, ir)
	return append(library, modules...), err
}

// Library gives what Whole has besides Modules.
func (b *Builder) Library(p *Program, ir chain.IR) (_ []*pipeline.Unit, err error) {
	stdlib, early := p.stdlib, ir.Before(chain.Nml)
	if early {
		if _, stdlib, err = b.stdlib(ir); err != nil {
			return nil, err
		}
	} else if b.Options.Optimize {
		return nil, nil
	}
	plan, err := p.plan(stdlib)
	if err != nil {
		return nil, err
	}
	library, err := plan.LibraryUnits(b.Options)
	if err != nil {
		return nil, err
	}
	bundled, err := b.front(ir, p.bundled...)
	if library = append(library, bundled...); err != nil || early {
		return library, err
	}
	entry, err := b.program(p, nil)
	if err != nil {
		return nil, err
	}
	return b.back(append(library, entry), ir)
}

// Executable compiles, assembles and links the program.
func (b *Builder) Executable(p *Program) ([]byte, error) {
	return b.Link(p, func(as binutils.Tool) ([][]byte, error) { return b.moduleObjects(p, as) })
}

// Link is Executable, where modules gives the objects of the program's own code.
func (b *Builder) Link(p *Program, modules func(as binutils.Tool) ([][]byte, error)) (executable []byte, err error) {
	facts := b.Options.LinkFacts()
	as, err := binutils.Assembler(facts)
	if err != nil {
		return nil, err
	}
	ld, err := binutils.Linker(facts)
	if err != nil {
		return nil, err
	}
	jobs := []objects{
		func() ([][]byte, error) { return modules(as) },
		func() ([][]byte, error) { return b.runtimeObject(as) },
	}
	if startup := b.Options.Board.Startup; startup != "" && !b.Options.WithC {
		jobs = append(jobs, func() ([][]byte, error) {
			object, err := binutils.Assemble(as, facts, []byte(startup))
			return [][]byte{object}, err
		})
	}
	if !b.Options.Optimize {
		jobs = append(jobs,
			func() ([][]byte, error) { return b.stdlibObject(p.stdlib, as) },
			func() ([][]byte, error) { return b.entryObject(p, as) })
		for _, library := range p.bundled {
			jobs = append(jobs, func() ([][]byte, error) { return b.bundledObjects(library, as) })
		}
	}
	if b.checker != nil {
		jobs = append(jobs, func() ([][]byte, error) { return nil, b.proveLink(p) })
	}
	made, err := pipeline.Map(jobs, func(job objects) ([][]byte, error) { return job() })
	if err != nil {
		return nil, err
	}
	if b.Options.WithC {
		return b.linkWithC(ld, slices.Concat(made...))
	}
	// Most of what -O0 links is the library's, and so would most symbols be.
	if !b.Options.Optimize && !b.Options.Debug {
		ld = binutils.Stripping(ld)
	}
	err = b.Options.Time("link", func() error {
		executable, err = binutils.Link(ld, facts, slices.Concat(made...))
		return clink.Explain(err, facts)
	})
	return executable, err
}

func (b *Builder) linkWithC(ld binutils.Tool, objects [][]byte) (output []byte, err error) {
	facts := b.Options.Target.Facts()
	err = b.Options.Time("link", func() error {
		if output, err = clink.Join(ld, facts, objects, !b.CLibrary); err != nil {
			return err
		} else if b.CLibrary {
			output, err = clink.Archive(output)
			return err
		}
		cc, err := binutils.CCompiler(facts)
		if err == nil {
			output, err = clink.Link(cc, b.Options.LinkFacts(), b.Options.Board.Startup, output, b.CInputs)
		}
		return err
	})
	return output, err
}

// objects makes some of a program's object files.
type objects func() ([][]byte, error)

func (b *Builder) moduleObjects(p *Program, as binutils.Tool) ([][]byte, error) {
	units, err := b.Modules(p, chain.Nml)
	if err != nil {
		return nil, err
	}
	return b.Assemble(as, units...)
}

func (b *Builder) entryObject(p *Program, as binutils.Tool) ([][]byte, error) {
	entry, err := b.program(p, nil)
	if err != nil {
		return nil, err
	}
	return b.Assemble(as, entry)
}

// Assemble takes units through the passes that they have left, and then through as.
func (b *Builder) Assemble(as binutils.Tool, units ...*pipeline.Unit) ([][]byte, error) {
	return pipeline.Map(units, func(u *pipeline.Unit) (object []byte, err error) {
		if u, err = pipeline.Back(u, chain.Asm, b.Options); err != nil {
			return nil, err
		}
		err = b.Options.Time("assemble", func() error {
			object, err = binutils.Assemble(as, b.Options.Target.Facts(), u.Assembly.Text)
			return err
		})
		if err != nil {
			return nil, fmt.Errorf("in %s: %w", u.Name(), err)
		}
		return object, nil
	})
}
