// Package explore makes one HTML page that shows a program after every pass.
//
//	sources ⇒ listings of source, εML, …, assembly ⇒ for each function, its lines in each
//
// A listing is the text that "mlc dump" prints, with its variables and symbols
// marked. Code is followed by the origins that the compiler keeps: see ir/origin.
package explore

import (
	"bytes"
	"cmp"
	_ "embed"
	"html/template"
	"path/filepath"
	"slices"
	"strings"

	"rules_ml/compiler/internal/build"
	"rules_ml/compiler/internal/ir/chain"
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
	// Module is the unit in which Name is, if it is one of the program's own.
	Module string `json:"module,omitempty"`
	// Gone is for the listings that have no view of the entry.
	Gone notice `json:"gone"`

	id     int
	parent *entry
	// value is set if the entry is computed when the program starts.
	value bool
	// effect is set if it has no name, and literal if its definition is one.
	effect, literal bool
}

// Explorer gathers what a page needs.
type Explorer struct {
	page
	options *pipeline.Options
	// keys numbers the variables and symbols.
	keys map[any]int
	// sources has the program's own modules, by name.
	sources map[string]*reader
	// defined finds the entries that the source has, and others the rest by name.
	defined map[place]*entry
	others  map[string]*entry
	names
}

// New returns an explorer of the program that is about to be checked with those options.
func New(o *pipeline.Options) *Explorer {
	x := &Explorer{options: o, keys: map[any]int{}, sources: map[string]*reader{}, defined: map[place]*entry{}, others: map[string]*entry{}, names: newNames()}
	x.add(&entry{Name: "The whole program"})
	x.newListing(pipeline.Variant{Name: "source", Title: "Source"})
	o.Typed, o.Debug, o.Origins = x.read, false, true
	return x
}

func (x *Explorer) add(e *entry) *entry {
	e.id = len(x.Entries)
	x.Entries = append(x.Entries, e)
	return e
}

func (x *Explorer) listing(name string) *listing {
	return x.Listings[slices.IndexFunc(x.Listings, func(l *listing) bool { return l.Name == name })]
}

func (x *Explorer) key(identity any) int {
	if x.keys[identity] == 0 {
		x.keys[identity] = len(x.keys) + 1
	}
	return x.keys[identity]
}

// stage is the program after a pass.
type stage struct {
	pipeline.Variant
	units []*pipeline.Unit
}

func variantOf(ir chain.IR) pipeline.Variant {
	return pipeline.Variant{Name: string(ir), Title: ir.Info().Title, About: ir.Info().About}
}

// compile runs the passes of the chain, and keeps what each gives.
func (x *Explorer) compile(p *build.Program) (stages []stage, err error) {
	var units []*pipeline.Unit
	for _, pass := range pipeline.Passes {
		switch {
		case !pass.Wanted(x.options) || pass.Phase == pipeline.AsidePhase || pass.Phase == pipeline.ProgramPhase && pass.From == "":
			continue
		case pass.Phase == pipeline.BackPhase:
			units, err = pipeline.Map(units, func(u *pipeline.Unit) (*pipeline.Unit, error) { return pass.Run(u, x.options) })
		default:
			options := *x.options
			options.Optimize, options.CPS = pass.Phase == pipeline.ProgramPhase, string(cps.None)
			units, err = (&build.Builder{Options: &options}).Modules(p, pass.To)
		}
		if err != nil {
			return nil, err
		}
		stages = append(stages, stage{cmp.Or(pass.Variant, variantOf(pass.To)), units})
	}
	return stages, nil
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
		x.sources[u.Name()].markTokens()
		files = append(files, filepath.Base(u.Term.Source))
	}
	x.Title, x.Flags = strings.Join(files, ", "), flags(x.options)
	stages, err := x.compile(p)
	if err != nil {
		return err
	}
	for _, s := range stages {
		previous, l := x.Listings[len(x.Listings)-1], x.newListing(s.Variant)
		if _, scanned := dialects[chain.IR(s.Name)]; !scanned {
			x.listTerms(l, s.units)
		} else if err := x.listText(l, s.units, previous); err != nil {
			return err
		}
	}
	// The CAM's code comes last, so that it has the plain names.
	code, err := (&build.Builder{Options: x.options}).Modules(p, chain.CAM)
	if err == nil {
		err = x.listText(x.newListing(variantOf(chain.CAM)), code, x.Listings[1])
	}
	for _, l := range x.Listings {
		l.finish()
	}
	x.explain(stages)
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
