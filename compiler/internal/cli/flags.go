package cli

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"rules_ml/compiler/internal/atomicfile"
	"rules_ml/compiler/internal/front/warn"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/pipeline"
)

// call is one use of a command: its flags, and what they and the other arguments say.
type call struct {
	Streams
	synopsis string
	args     []string
	flags    *flag.FlagSet
	required []string

	options *pipeline.Options
	timings *timings
	// files are the arguments that are no flags. Those after "--" are the program's, if it is to run.
	files, programArgs []string
	runsProgram        bool
	isAction           bool
	// setting is that of the files to come, and settings has that of each file.
	setting
	settings []setting
	// checkedInts is for all the files, and checkedFiles names some.
	checkedInts  bool
	checkedFiles *[]string
	// asksToOptimize tells -O2 from no level at all.
	asksToOptimize bool
	// savedIRs is the folder of --save-irs.
	savedIRs string
	// warnings are for all the files, but for the extractedFiles.
	warnings       warn.Settings
	extractedFiles *[]string
	// preprocessor is a command for the shell, or empty.
	preprocessor string
	// cInputs are the files and flags for the C linker, in order.
	cInputs  []string
	cLibrary bool
	// alsoRead are the files that flags name, which no output may replace.
	alsoRead []string
}

// setting is what flags say of the files after them.
type setting struct {
	namespace string
	opens     []string
}

func newCall(synopsis string, args []string, streams Streams) *call {
	flags := flag.NewFlagSet(synopsis, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	return &call{Streams: streams, synopsis: synopsis, args: args, flags: flags, options: pipeline.Defaults(), warnings: warn.Default()}
}

// programFlags are the FLAGS of the commands that compile a whole program.
var programFlags = []string{"O", "g", "target", "cpu", "board", "linker-script", "gc", "cps", "roots", "proved", "save-irs", "lib", "disable", "validate", "timings", "namespace", "checked-ints", "checked-ints-in", "open", "w", "pp", "with-c", "link"}

// accept declares the named options as flags.
func (c *call) accept(names ...string) {
	o := c.options
	for _, name := range names {
		switch name {
		case "O":
			c.toggle("O0", "compile each module by itself", func() { o.Optimize, c.asksToOptimize = false, false })
			c.toggle("O2", "optimise the whole program (default)", func() { o.Optimize, c.asksToOptimize = true, true })
		case "target":
			var targets []string
			all := slices.Concat(pipeline.Targets, pipeline.BareTargets)
			for _, t := range all {
				targets = append(targets, t.Facts().Name)
			}
			c.choice(name, "the machine to compile for", targets, func(i int) { o.Target = all[i] })
		case "cpu":
			c.flags.StringVar(&o.CPU, name, "", "the PowerPC's model, as qemu names it: it chooses the instructions, and what mlc run emulates")
		case "board":
			c.textFlag(name, "for baremetal_ppc32: an assembly file with the board's _start and board_put", &o.Board.Startup)
		case "linker-script":
			c.textFlag(name, "for baremetal_ppc32: a file that gives the board's memory", &o.Board.Script)
		case "gc":
			c.choice(name, "the collector", pipeline.Collectors, func(i int) { o.GC = pipeline.Collectors[i] })
		case "cps":
			c.choice(name, "the transformation to continuation-passing style", pipeline.CPSVariants, func(i int) { o.CPS = pipeline.CPSVariants[i] })
		case "roots":
			c.choice(name, "how the collector finds roots", pipeline.RootFinders, func(i int) { o.Roots = pipeline.RootFinders[i] })
		case "proved":
			c.flags.BoolVar(&o.Proved, name, false, "have mlcheck, the proved checkers, judge the passes on every unit; implies -O0")
		case "save-irs":
			c.flags.StringVar(&c.savedIRs, name, "", "with --proved, leave the files that mlcheck reads in this folder")
		case "lib":
			c.flags.Func(name, "libraries to use, with commas between: "+strings.Join(pipeline.BundledLibraries(), ", "), c.useLibraries)
		case "disable":
			c.flags.Func(name, "optimisations to leave out, with commas between: "+strings.Join(pipeline.Optimisations, ", "), c.disable)
		case "namespace":
			c.flags.Func(name, "put the files that follow under this module; an empty name ends that", c.setNamespace)
		case "checked-ints":
			c.flags.BoolVar(&c.checkedInts, name, false, "raise an exception where arithmetic on ints overflows")
		case "checked-ints-in":
			c.checkedFiles = c.list(name, "the same, for this one of the files")
		case "open":
			c.flags.Func(name, "open this module in the files that follow; an empty name ends all those", c.addOpen)
		case "w":
			c.flags.Func("w", "turn warnings on or off, as in +a-4-32..39", c.warnings.Warn)
			c.flags.Func("warn-error", "make warnings errors, or not, in the same notation", c.warnings.WarnError)
			c.flags.Func("alert", "turn alerts on or off, as in -all+deprecated", c.warnings.Alert)
			c.extractedFiles = c.list("extracted", "Coq wrote this one of the files: spare it the warnings on style")
		case "pp":
			c.flags.StringVar(&c.preprocessor, name, "", "a command that is given each file, and prints the text to compile")
		case "with-c":
			c.toggle(name, "link with the C library, as any .o or .a file does", func() { o.WithC = true })
		case "link":
			c.flags.Func(name, "an argument for the C compiler that links, such as -lgmp", c.addCInput)
		case "g":
			c.flags.BoolVar(&o.Debug, name, false, "add the source's names, line tables and unwind information, for debuggers and profilers")
		case "validate":
			c.flags.BoolVar(&o.Validate, name, false, "check the result of every pass")
		case "timings":
			c.toggle(name, "print the time of each pass on standard error", func() {
				c.timings = newTimings()
				o.Timer = c.timings.add
			})
		}
	}
}

func (c *call) toggle(name, usage string, set func()) {
	c.flags.BoolFunc(name, usage, func(value string) error {
		if value != "true" {
			return errors.New("it takes no value")
		}
		set()
		return nil
	})
}

// textFlag declares a flag that names a file, and reads that.
func (c *call) textFlag(name, usage string, text *string) {
	c.flags.Func(name, usage, func(path string) error {
		data, err := readFile(path)
		*text, c.alsoRead = string(data)+"\n", append(c.alsoRead, path)
		return err
	})
}

// choice declares a flag with a fixed set of values, the first of which is the default.
func (c *call) choice(name, usage string, values []string, set func(int)) {
	usage = fmt.Sprintf("%s: %s", usage, strings.Join(slices.Concat([]string{values[0] + " (default)"}, values[1:]), ", "))
	c.flags.Func(name, usage, func(value string) error {
		i, err := choose(values, value)
		if err == nil {
			set(i)
		}
		return err
	})
}

func choose(values []string, value string) (int, error) {
	if i := slices.Index(values, value); i >= 0 {
		return i, nil
	}
	return 0, fmt.Errorf("the choices are %s", strings.Join(values, ", "))
}

func (c *call) disable(list string) error {
	for name := range strings.SplitSeq(list, ",") {
		if _, err := choose(pipeline.Optimisations, name); err != nil {
			return err
		}
		c.options.Disabled = append(c.options.Disabled, name)
	}
	return nil
}

func (c *call) useLibraries(list string) error {
	for name := range strings.SplitSeq(list, ",") {
		if _, err := choose(pipeline.BundledLibraries(), name); err != nil {
			return err
		}
		if !slices.Contains(c.options.Libraries, name) {
			c.options.Libraries = append(c.options.Libraries, name)
		}
	}
	return nil
}

func (c *call) setNamespace(name string) error {
	if c.namespace = name; name == "" {
		return nil
	}
	return pipeline.CheckNamespace(name)
}

func (c *call) addOpen(name string) error {
	if name == "" {
		c.opens = nil
		return nil
	}
	c.opens = append(slices.Clip(c.opens), name)
	return pipeline.CheckOpen(name)
}

func (c *call) addFiles(paths ...string) {
	for _, path := range paths {
		if isObject(path) && !c.isAction && c.flags.Lookup("link") != nil {
			c.cInputs, c.alsoRead, c.options.WithC = append(c.cInputs, asPath(path)), append(c.alsoRead, path), true
			continue
		}
		c.files, c.settings = append(c.files, path), append(c.settings, c.setting)
	}
}

// irFlag declares --ir, which is empty unless given.
func (c *call) irFlag(choices []chain.IR) *chain.IR {
	ir := new(chain.IR)
	c.flags.Func("ir", "the IR: "+strings.Join(texts(choices), ", "), func(value string) error {
		*ir = chain.IR(value)
		_, err := choose(texts(choices), value)
		return err
	})
	return ir
}

// need declares a flag that must be given.
func (c *call) need(name, usage string) *string {
	c.required = append(c.required, name)
	return c.flags.String(name, "", usage)
}

// list declares a flag that may be repeated.
func (c *call) list(name, usage string) *[]string {
	values := new([]string)
	c.flags.Func(name, usage, func(value string) error {
		*values = append(*values, value)
		return nil
	})
	return values
}

// anyNumber is no bound on the count of files.
const anyNumber = 1 << 30

// parse reads the arguments, where flags and files may come in any order.
func (c *call) parse(leastFiles, mostFiles int) error {
	args, after := c.args, []string(nil)
	if i := slices.Index(args, "--"); i >= 0 {
		args, after = args[:i], args[i+1:]
	}
	for {
		if err := c.flags.Parse(args); errors.Is(err, flag.ErrHelp) {
			say(c.Out, "usage: %s\n", c.synopsis)
			c.describeFlags(c.Out)
			return err
		} else if err != nil {
			return usageError(err.Error())
		}
		if c.flags.NArg() == 0 {
			break
		}
		c.addFiles(c.flags.Arg(0))
		args = c.flags.Args()[1:]
	}
	if c.runsProgram {
		c.programArgs = after
	} else {
		c.addFiles(after...)
	}
	return c.complete(leastFiles, mostFiles)
}

func (c *call) complete(leastFiles, mostFiles int) error {
	for _, name := range c.required {
		if c.flags.Lookup(name).Value.String() == "" {
			return usagef("%s is missing from: %s", spell(name), c.synopsis)
		}
	}
	if err := c.options.CheckTarget(); err != nil && !c.isAction {
		return usageError(err.Error())
	}
	if err := c.settleProved(); err != nil {
		return err
	}
	if len(c.files) < leastFiles {
		return usagef("no input file for: %s", c.synopsis)
	}
	if len(c.files) > mostFiles {
		return usagef("unexpected argument %q for: %s", c.files[mostFiles], c.synopsis)
	}
	return nil
}

func spell(flagName string) string {
	if len(flagName) == 1 || flagName[0] == 'O' {
		return "-" + flagName
	}
	return "--" + flagName
}

func (c *call) describeFlags(w io.Writer) {
	c.flags.VisitAll(func(f *flag.Flag) { say(w, "  %-18s %s", spell(f.Name), f.Usage) })
}

// write puts the outputs in place, unless one of them is an input.
func write(inputs []string, outputs ...atomicfile.File) error {
	for _, out := range outputs {
		if err := refuseOverwrite(inputs, out.Path); err != nil {
			return err
		}
	}
	return atomicfile.Write(outputs...)
}

func refuseOverwrite(inputs []string, output string) error {
	existing, err := os.Stat(output)
	if err != nil || !existing.Mode().IsRegular() {
		return nil
	}
	for _, path := range inputs {
		if input, err := os.Stat(path); err == nil && os.SameFile(input, existing) {
			return fmt.Errorf("the output %s would overwrite the input %s", output, path)
		}
	}
	return nil
}
