package cli

import (
	"slices"

	"rules_ml/compiler/internal/atomicfile"
	"rules_ml/compiler/internal/binutils"
	"rules_ml/compiler/internal/clink"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/pipeline"
)

// actions are those that are no row of the pass table.
var actions = map[string]func(*call) error{
	"passes":      listPasses,
	"stdlib":      stdlibAction,
	"stdlib-code": stdlibCodeAction,
	"runtime":     runtimeAction,
	"validate":    validateAction,
	"grammar":     grammarAction,
	"preprocess":  preprocessAction,
	"assemble":    assembleAction,
	"link":        linkAction,
	"join":        joinAction,
	"link-c":      linkCAction,
	"serial":      serialAction,

	"prove":         proveAction,
	"prove-link":    proveLinkAction,
	"prove-stdlib":  proveStdlibAction,
	"prove-runtime": proveRuntimeAction,
}

// passActions run a row of the pass table, by its phase.
var passActions = map[pipeline.Phase]func(*call, *pipeline.Pass) error{
	pipeline.SourcePhase:  typecheckAction,
	pipeline.FrontPhase:   unitAction,
	pipeline.ProgramPhase: programAction,
	pipeline.BackPhase:    unitAction,
}

func runAction(c *call) error {
	if len(c.args) == 0 {
		return usagef("the action has no name")
	}
	name := c.args[0]
	c.synopsis, c.args = "mlc action "+name, c.args[1:]
	c.isAction = true
	c.accept("g")
	if action := actions[name]; action != nil {
		return action(c)
	}
	for _, p := range pipeline.Passes {
		if action := passActions[p.Phase]; p.Name == name && action != nil {
			c.accept(p.Flags...)
			return action(c, p)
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
	return write(slices.Concat(c.files, c.alsoRead), output)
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
	all := c.flags.Bool("all", false, "also list the passes that read a library or a program")
	if err := c.parse(0, 0); err != nil {
		return err
	}
	for _, p := range pipeline.Passes {
		if p.Phase == pipeline.FrontPhase || p.Phase == pipeline.BackPhase || *all && passActions[p.Phase] != nil {
			say(c.Out, "%s %s %s", p.Name, p.Mnemonic, p.To)
		}
	}
	return nil
}

func unitAction(c *call, p *pipeline.Pass) error {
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
	interfaces, code, err := pipeline.Stdlib(chain.Nml, c.options)
	if err != nil {
		return err
	}
	return write(nil, atomicfile.File{Path: *interfacePath, Data: interfaces}, atomicfile.File{Path: *codePath, Data: code})
}

func stdlibCodeAction(c *call) error {
	c.accept("target", "cpu", "with-c", "cps", "roots", "proved", "validate")
	return c.produceCode(1, func(o *pipeline.Options) (*pipeline.Unit, error) {
		stdlib, err := load(c.files[0], pipeline.DecodeStdlib)
		if err != nil {
			return nil, err
		}
		return pipeline.StdlibCode(stdlib, o)
	})
}

func runtimeAction(c *call) error {
	c.accept("target", "cpu", "with-c", "cps", "gc", "roots", "proved", "validate")
	return c.produceCode(0, pipeline.RuntimeCode)
}

// produceCode runs an action that gives one of the toolchain's assembly files, or that validates one.
func (c *call) produceCode(files int, compile func(*pipeline.Options) (*pipeline.Unit, error)) error {
	readAssembly := c.assemblyFlag()
	return c.produce(files, files, func() (output atomicfile.File, err error) {
		assembly, err := readAssembly()
		if err != nil {
			return output, err
		}
		if assembly != nil {
			return output, pipeline.Revalidate(compile, assembly, c.options)
		}
		u, err := compile(c.options)
		if err == nil {
			output.Data, err = u.Encode()
		}
		return output, err
	})
}

// assemblyFlag declares --assembly, and returns what reads its file. That gives nil if there is no such flag.
func (c *call) assemblyFlag() func() ([]byte, error) {
	path := c.flags.String("assembly", "", "validate this assembly file, and write an empty output")
	return func() ([]byte, error) {
		if *path == "" {
			return nil, nil
		}
		c.alsoRead = append(c.alsoRead, *path)
		text, err := readFile(*path)
		return append([]byte{}, text...), err
	}
}

// planFlags declares the flags that describe a program, and returns what reads them.
func (c *call) planFlags() func() (*pipeline.Plan, error) {
	stdlibPath := c.need("stdlib", "the standard library's nML")
	manifestPaths := c.list("manifest", "a library's manifest, in dependency order")
	return func() (*pipeline.Plan, error) {
		c.alsoRead = append(slices.Clone(*manifestPaths), *stdlibPath)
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

func programAction(c *call, p *pipeline.Pass) error {
	readPlan, mostFiles := c.planFlags(), anyNumber
	if p.From == "" {
		mostFiles = 0
	}
	return c.produceUnit(0, mostFiles, func() (*pipeline.Unit, error) {
		plan, err := readPlan()
		if err != nil {
			return nil, err
		}
		modules, err := loadAll(c.files, pipeline.Expect(p.From))
		if err != nil {
			return nil, err
		}
		return p.Join(plan, modules, c.options)
	})
}

func validateAction(c *call) error {
	c.accept("target", "cpu", "with-c")
	readAssembly := c.assemblyFlag()
	return c.produce(1, anyNumber, func() (atomicfile.File, error) {
		assembly, err := readAssembly()
		if err != nil {
			return atomicfile.File{}, err
		}
		units, err := loadAll(c.files, pipeline.Decode)
		if err == nil {
			err = pipeline.Validate(units, assembly, c.options)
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
	c.accept("linker-script")
	strip := c.flags.Bool("strip", false, "leave the symbols out")
	find := func() (binutils.Tool, error) { return binutils.Linker(c.options.Target.Facts()) }
	return c.toolAction(anyNumber, find, func(ld binutils.Tool, objects [][]byte) (atomicfile.File, error) {
		if *strip {
			ld = binutils.Stripping(ld)
		}
		executable, err := binutils.Link(ld, c.options.LinkFacts(), objects)
		return atomicfile.File{Data: executable, Executable: true}, clink.Explain(err, c.options.Target.Facts())
	})
}
