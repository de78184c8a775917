// Package explore makes one HTML page that shows a program after every pass.
//
//	sources ⇒ listings of source, εML, …, assembly ⇒ for each function, its lines in each
//
// A listing is the text that "mlc dump" prints, with its variables and symbols
// marked. Functions are followed by their debugging information: see origins.
package explore

import (
	"bytes"
	_ "embed"
	"html/template"
	"path/filepath"
	"strings"

	"rules_ml/compiler/internal/build"
	"rules_ml/compiler/internal/codec"
	"rules_ml/compiler/internal/pass/cps"
	"rules_ml/compiler/internal/pipeline"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
	//go:embed page.js
	pageJS string
)

// page is the data that page.js reads, where its types are declared again.
type page struct {
	Title    string     `json:"title"`
	Flags    string     `json:"flags"`
	Entries  []*entry   `json:"entries"`
	Listings []*listing `json:"listings"`
}

// entry is what the reader can pick: a function, a functor, a top-level value, or the whole program.
type entry struct {
	Name string `json:"name"`
	// Group is the entry's file, or says where else it comes from.
	Group string `json:"group"`
	Depth int    `json:"depth"`

	id     int
	parent *entry
	// value is set if the entry is computed when the program starts.
	value bool
}

// Explorer gathers what a page needs.
type Explorer struct {
	page
	options *pipeline.Options
	// keys numbers the variables and symbols.
	keys map[any]int
	// modules has the definitions of each of the program's own, and others the rest of the entries by name.
	modules map[string]*module
	others  map[string]*entry
	origins
}

// New returns an explorer of the program that is about to be checked with those options.
func New(o *pipeline.Options) *Explorer {
	x := &Explorer{options: o, keys: map[any]int{}, modules: map[string]*module{}, others: map[string]*entry{}}
	x.add(&entry{Name: "The whole program"})
	x.newListing("source")
	o.Typed, o.Debug = x.read, false
	return x
}

func (x *Explorer) add(e *entry) *entry {
	e.id = len(x.Entries)
	x.Entries = append(x.Entries, e)
	return e
}

func (x *Explorer) key(identity any) int {
	if x.keys[identity] == 0 {
		x.keys[identity] = len(x.keys) + 1
	}
	return x.keys[identity]
}

// stage is the program after a pass.
type stage struct {
	name  string
	units []*pipeline.Unit
}

// descriptions has the title of each listing, and what is new in it.
var descriptions = map[string][2]string{
	"source":    {"Source", ""},
	"eml":       {"εML", "no patterns or modules; de Bruijn indices"},
	"numbered":  {"εML#", "numbered constructors"},
	"nml":       {"nML", "functions of several arguments"},
	"optimised": {"nML, optimised", "the whole program"},
	"cps":       {"nML in CPS", "explicit continuations"},
	"fml":       {"Fml", "closures and direct calls"},
	"mon":       {"Mon", "named results"},
	"fminor":    {"Fminor", "explicit roots"},
	"cminor":    {"Cminor", "words and allocation"},
	"asm":       {"Assembly", "registers and frames"},
	"cam":       {"CAM", "the other route from εML"},
}

// compile runs the passes, and keeps what each gives.
func (x *Explorer) compile(p *build.Program) (stages []stage, err error) {
	var units []*pipeline.Unit
	step := func(name string, pass func() ([]*pipeline.Unit, error)) {
		if err == nil {
			units, err = pass()
			stages = append(stages, stage{name, units})
		}
	}
	front := func(name string, ir codec.IR, optimize bool) {
		options := *x.options
		options.Optimize, options.CPS = optimize, string(cps.None)
		step(name, func() ([]*pipeline.Unit, error) { return (&build.Builder{Options: &options}).Modules(p, ir) })
	}
	back := func(name string, ir codec.IR) {
		step(name, func() ([]*pipeline.Unit, error) {
			return pipeline.Map(units, func(u *pipeline.Unit) (*pipeline.Unit, error) { return pipeline.Back(u, ir, x.options) })
		})
	}
	for _, ir := range pipeline.IRs {
		if pipeline.Before(codec.Nml, ir) {
			back(string(ir), ir)
			continue
		}
		front(string(ir), ir, false)
		if ir == codec.Nml && x.options.Optimize {
			front("optimised", ir, true)
		}
		if ir == codec.Nml && x.options.CPS != string(cps.None) {
			back("cps", ir)
		}
	}
	return stages, err
}

// Page compiles the program that was checked, and returns its page. It uses p up.
func (x *Explorer) Page(p *build.Program) ([]byte, error) {
	if err := x.list(p); err != nil {
		return nil, err
	}
	var html bytes.Buffer
	err := template.Must(template.New("page").Parse(pageHTML)).Execute(&html, map[string]any{
		"Data": x.page, "Style": template.CSS(pageCSS), "Script": template.JS(pageJS),
	})
	return html.Bytes(), err
}

func (x *Explorer) list(p *build.Program) error {
	var files []string
	for _, u := range p.Units {
		x.stamp(u.Term)
		files = append(files, filepath.Base(u.Term.Source))
	}
	x.Title, x.Flags = strings.Join(files, ", "), flags(x.options)
	stages, err := x.compile(p)
	if err != nil {
		return err
	}
	x.recover(stages)
	for _, s := range stages {
		previous, l := x.Listings[len(x.Listings)-1], x.newListing(s.name)
		if _, scanned := dialects[s.name]; !scanned {
			x.listTerms(l, s.units)
		} else if err := x.listText(l, s.units, previous); err != nil {
			return err
		}
	}
	// The CAM's code comes last, so that it has the plain names.
	code, err := (&build.Builder{Options: x.options}).Modules(p, pipeline.CAM)
	if err == nil {
		err = x.listText(x.newListing(string(pipeline.CAM)), code, x.Listings[1])
	}
	for _, l := range x.Listings {
		l.finish()
	}
	return err
}

func flags(o *pipeline.Options) string {
	text := "-O0"
	if o.Optimize {
		text = "-O2"
	}
	text += " --target=" + o.Target.Facts().Name
	if o.CPS != string(cps.None) {
		text += " --cps=" + o.CPS
	}
	if o.RootFrames() {
		text += " --roots=frames"
	}
	if len(o.Disabled) > 0 {
		text += " --disable=" + strings.Join(o.Disabled, ",")
	}
	return text
}
