package cli

import (
	"slices"
	"strings"

	"rules_ml/compiler/internal/atomicfile"
	"rules_ml/compiler/internal/binutils"
	"rules_ml/compiler/internal/codec"
	"rules_ml/compiler/internal/pipeline"
	"rules_ml/proto/pb"
)

// actions are those that are no row of the pass table.
var actions = map[string]func(*call) error{
	"passes":      listPasses,
	"stdlib":      stdlibAction,
	"stdlib-code": stdlibCodeAction,
	"runtime":     runtimeAction,
	"typecheck":   typecheckAction,
	"entry":       entryAction,
	"optimize":    optimizeAction,
	"validate":    validateAction,
	"assemble":    assembleAction,
	"link":        linkAction,
}

func runAction(c *call) error {
	if len(c.args) == 0 {
		return usagef("the action has no name")
	}
	name := c.args[0]
	c.synopsis, c.args = "mlc action "+name, c.args[1:]
	c.accept("g")
	if action := actions[name]; action != nil {
		return action(c)
	}
	for _, p := range pipeline.Passes {
		if p.Name == name {
			return passAction(c, p)
		}
	}
	return usagef("unknown action %q", name)
}

// produce runs an action whose one output is what build gives.
func (c *call) produce(leastFiles, mostFiles int, build func() (atomicfile.File, error)) error {
	path := c.need("o", "the output")
	if err := c.parse(leastFiles, mostFiles); err != nil {
		return err
	}
	output, err := build()
	if err != nil {
		return err
	}
	output.Path = *path
	return write(c.files, output)
}

// produceUnit runs an action whose one output is a unit.
func (c *call) produceUnit(leastFiles, mostFiles int, build func() (*pipeline.Unit, error)) error {
	return c.produce(leastFiles, mostFiles, func() (output atomicfile.File, err error) {
		u, err := build()
		if err == nil {
			output.Data, err = c.options.Encode(u)
		}
		return output, err
	})
}

func listPasses(c *call) error {
	if err := c.parse(0, 0); err != nil {
		return err
	}
	for _, p := range pipeline.Passes {
		say(c.Out, "%s %s %s", p.Name, p.Mnemonic, p.To)
	}
	return nil
}

func passAction(c *call, p *pipeline.Pass) error {
	c.accept(p.Flags...)
	return c.produceUnit(1, 1, func() (*pipeline.Unit, error) {
		u, err := load(c.files[0], pipeline.Expect(p.From))
		if err != nil {
			return nil, err
		}
		return p.Run(u, c.options)
	})
}

func stdlibAction(c *call) error {
	c.accept("target", "validate")
	interfacePath, codePath := c.need("interface", "the interfaces to write"), c.need("o", "the nML to write")
	if err := c.parse(0, 0); err != nil {
		return err
	}
	interfaces, code, err := pipeline.Stdlib(codec.Nml, c.options)
	if err != nil {
		return err
	}
	return write(nil, atomicfile.File{Path: *interfacePath, Data: interfaces}, atomicfile.File{Path: *codePath, Data: code})
}

func stdlibCodeAction(c *call) error {
	c.accept("target", "cps", "roots", "validate")
	return c.produceUnit(1, 1, func() (*pipeline.Unit, error) {
		stdlib, err := load(c.files[0], pipeline.DecodeStdlib)
		if err != nil {
			return nil, err
		}
		return pipeline.StdlibCode(stdlib, c.options)
	})
}

func runtimeAction(c *call) error {
	c.accept("target", "gc", "roots", "validate")
	return c.produceUnit(0, 0, func() (*pipeline.Unit, error) { return pipeline.RuntimeCode(c.options) })
}

// planFlags declares the flags that describe a program, and returns what reads them.
func (c *call) planFlags() func() (*pipeline.Plan, error) {
	stdlibPath := c.need("stdlib", "the standard library's nML")
	manifestPaths := c.list("manifest", "a library's manifest, in dependency order")
	return func() (*pipeline.Plan, error) {
		stdlib, err := load(*stdlibPath, pipeline.DecodeStdlib)
		if err != nil {
			return nil, err
		}
		manifests, err := loadAll(*manifestPaths, pipeline.DecodeManifest)
		if err != nil {
			return nil, err
		}
		return pipeline.NewPlan(stdlib, manifests)
	}
}

func entryAction(c *call) error {
	readPlan := c.planFlags()
	return c.produceUnit(0, 0, func() (*pipeline.Unit, error) {
		plan, err := readPlan()
		if err != nil {
			return nil, err
		}
		return plan.Entry(), nil
	})
}

func optimizeAction(c *call) error {
	c.accept("target", "disable")
	readPlan := c.planFlags()
	return c.produceUnit(0, anyNumber, func() (*pipeline.Unit, error) {
		plan, err := readPlan()
		if err != nil {
			return nil, err
		}
		modules, err := loadAll(c.files, pipeline.Expect(codec.Nml))
		if err != nil {
			return nil, err
		}
		return plan.Optimize(modules, c.options)
	})
}

func validateAction(c *call) error {
	c.accept("target")
	return c.produce(1, anyNumber, func() (atomicfile.File, error) {
		chain, err := loadAll(c.files, pipeline.Decode)
		if err == nil {
			err = pipeline.Validate(chain, c.options)
		}
		return atomicfile.File{}, err
	})
}

// toolAction runs as or ld, which find locates if no --tool is given, on the contents of the call's files.
func (c *call) toolAction(mostFiles int, find func() (binutils.Tool, error), run func(binutils.Tool, [][]byte) (atomicfile.File, error)) error {
	c.accept("target")
	words := c.list("tool", "a word of the tool's command")
	return c.produce(1, mostFiles, func() (atomicfile.File, error) {
		tool := binutils.Tool(*words)
		inputs, err := pipeline.Map(c.files, readFile)
		if err == nil && len(tool) == 0 {
			tool, err = find()
		}
		if err != nil {
			return atomicfile.File{}, err
		}
		return run(tool, inputs)
	})
}

func assembleAction(c *call) error {
	find := func() (binutils.Tool, error) { return binutils.Assembler(c.options.Target.Facts()) }
	return c.toolAction(1, find, func(as binutils.Tool, texts [][]byte) (atomicfile.File, error) {
		object, err := binutils.Assemble(as, c.options.Target.Facts(), texts[0])
		return atomicfile.File{Data: object}, err
	})
}

func linkAction(c *call) error {
	strip := c.flags.Bool("strip", false, "leave the symbols out")
	find := func() (binutils.Tool, error) { return binutils.Linker(c.options.Target.Facts()) }
	return c.toolAction(anyNumber, find, func(ld binutils.Tool, objects [][]byte) (atomicfile.File, error) {
		if *strip {
			ld = binutils.Stripping(ld)
		}
		executable, err := binutils.Link(ld, c.options.Target.Facts(), objects)
		return atomicfile.File{Data: executable, Executable: true}, err
	})
}

// typecheckFlags are the files of the action typecheck.
type typecheckFlags struct {
	label, stdlib, interfaces, manifest       *string
	direct, indirect, srcs, display, eml, dbg *[]string
}

func typecheckAction(c *call) error {
	c.accept("target")
	f := typecheckFlags{
		label:      c.need("label", "the library's name, for messages"),
		stdlib:     c.need("stdlib", "the standard library's interfaces"),
		direct:     c.list("dep", "the interfaces of a direct dependency"),
		indirect:   c.list("indirect", "the interfaces of an indirect dependency"),
		srcs:       c.list("src", "a source file"),
		display:    c.list("display", "the path by which messages call that source"),
		interfaces: c.need("interface", "the interfaces to write"),
		manifest:   c.need("manifest", "the manifest to write"),
		eml:        c.list("eml", "the εML to write for a .ml source"),
		dbg:        c.list("debug", "the debug file to write for a .ml source"),
	}
	if err := c.parse(0, 0); err != nil {
		return err
	}
	if len(*f.display) == 0 {
		f.display = f.srcs
	}
	implementations := slices.DeleteFunc(slices.Clone(*f.display), func(path string) bool { return !strings.HasSuffix(path, ".ml") })
	if len(*f.display) != len(*f.srcs) || len(*f.eml) != len(implementations) || len(*f.dbg) != len(implementations) {
		return usagef("each --src needs a --display, and each .ml among them an --eml and a --debug")
	}
	sources, err := readSources(*f.srcs, *f.display)
	if err != nil {
		return err
	}
	deps, err := f.dependencies()
	if err != nil {
		return err
	}
	library, err := pipeline.Typecheck(*f.label, sources, deps, c.options)
	c.warn(library)
	if err != nil {
		return err
	}
	outputs, err := f.outputs(library, implementations, c.options)
	if err != nil {
		return err
	}
	return write(*f.srcs, outputs...)
}

func (f typecheckFlags) dependencies() (deps pipeline.Dependencies, err error) {
	seen := map[string]bool{}
	read := func(paths []string) ([]*pb.Archive, error) {
		return loadAll(slices.DeleteFunc(paths, func(path string) bool {
			repeated := seen[path]
			seen[path] = true
			return repeated
		}), pipeline.DecodeInterfaces)
	}
	if deps.Direct, err = read(append([]string{*f.stdlib}, *f.direct...)); err == nil {
		deps.Indirect, err = read(*f.indirect)
	}
	return deps, err
}

func (f typecheckFlags) outputs(library *pipeline.Library, implementations []string, o *pipeline.Options) ([]atomicfile.File, error) {
	type job struct {
		path   string
		encode func() ([]byte, error)
	}
	jobs := []job{{*f.interfaces, library.EncodeInterfaces}, {*f.manifest, library.EncodeManifest}}
	for _, u := range library.Units {
		i := slices.Index(implementations, u.Term.Source)
		jobs = append(jobs,
			job{(*f.eml)[i], func() ([]byte, error) { return o.Encode(u) }},
			job{(*f.dbg)[i], func() ([]byte, error) { return codec.EncodeDebug(u.Term) }})
	}
	return pipeline.Map(jobs, func(j job) (atomicfile.File, error) {
		data, err := j.encode()
		return atomicfile.File{Path: j.path, Data: data}, err
	})
}
