package cli

import (
	"slices"
	"strings"

	"rules_ml/compiler/internal/atomicfile"
	"rules_ml/compiler/internal/codec"
	"rules_ml/compiler/internal/envelope"
	"rules_ml/compiler/internal/pipeline"
)

// typecheckFlags are the files of the action typecheck.
type typecheckFlags struct {
	label, stdlib, interfaces, manifest       *string
	direct, indirect, srcs, display, eml, dbg *[]string
}

func typecheckAction(c *call, _ *pipeline.Pass) error {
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
	c.flags.BoolVar(&c.options.Trusted, "trusted", false, "the sources are those of a library that comes with mlc")
	c.accept("namespace", "checked-ints", "open", "w")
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
	for i := range sources {
		sources[i].Namespace, sources[i].Opens, sources[i].CheckedInts = c.namespace, c.opens, c.checkedInts
	}
	if err := c.setWarnings(sources); err != nil {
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
	read := func(paths []string) ([]*envelope.Archive, error) {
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
