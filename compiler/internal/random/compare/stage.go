package compare

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"rules_ml/compiler/internal/backend"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/pipeline"
)

// Stage is a way to run a program: in an IR's interpreter, or for chain.Asm
// as an executable. An empty string stands for the compiler's default.
type Stage struct {
	IR             chain.IR
	Optimize       bool
	CPS, Roots, GC string
	// Stress, if positive, is ML_GC_STRESS.
	Stress int
	// Without names optimisations to leave out, with spaces between.
	Without string
	// A Metered stage measures its stack and heap, and a Limited one has little of either.
	Metered, Limited bool
}

// compiled returns s without what bears only on linking and running.
func (s Stage) compiled() Stage {
	s.GC, s.Stress, s.Metered, s.Limited = "", 0, false, false
	return s
}

// FrontEnd is the first stage, which is judged by OCaml and judges the others.
var FrontEnd = Stage{IR: chain.Eml}

// CAM is the stage that shares no pass with the others.
var CAM = Stage{IR: chain.CAM}

// rootFrames is the one way to find roots that Cminor's interpreter has: frame tables describe machine code.
const rootFrames = "frames"

// source returns the stage whose code one pass turns into that of s.
func (s Stage) source() (before Stage, pass string) {
	switch {
	case s.IR == chain.CAM:
		return FrontEnd, "cam"
	case s.IR == chain.Nml && s.CPS != "":
		return Stage{IR: s.IR, Optimize: s.Optimize, Without: s.Without}, "cps"
	case s.IR == chain.Nml && s.Optimize:
		return Stage{IR: s.IR}, "optimize"
	}
	row := pipeline.Passes[slices.IndexFunc(pipeline.Passes, func(p *pipeline.Pass) bool { return p.To == s.IR })]
	if before = (Stage{IR: row.From, Optimize: s.Optimize, Without: s.Without, CPS: s.CPS}); before.IR == chain.Cminor {
		before.Roots = s.Roots
	}
	return before, row.Name
}

// route lists the stages that a program goes through on its way to s, and then s.
func (s Stage) route(target backend.Target) []Stage {
	route := []Stage{s}
	for at := s; at != FrontEnd; {
		switch at, _ = at.source(); {
		case at.IR != chain.Cminor:
			route = append(route, at)
		case target == pipeline.Targets[0]:
			route = append(route, Stage{IR: at.IR, Optimize: s.Optimize, Without: s.Without, CPS: s.CPS, Roots: rootFrames, GC: s.GC, Stress: s.Stress})
		}
	}
	slices.Reverse(route)
	return route
}

// culprit names what is at fault if s is the first stage of its route to go wrong.
func (s Stage) culprit() string {
	if s == FrontEnd {
		return "the front end"
	}
	if s.Metered || s.Limited {
		return "an optimisation"
	}
	_, pass := s.source()
	if s.IR == chain.Cminor || s.IR == chain.Asm {
		return "the pass " + pass + ", or the runtime,"
	}
	return "the pass " + pass
}

// Kind names s, but for how it collects.
func (s Stage) Kind() string {
	words := []string{"eval --ir=" + string(s.IR), "-O0"}
	if s.IR == chain.Asm {
		words[0] = "run"
	}
	if s.Optimize {
		words[1] = "-O2"
	}
	if s.CPS != "" {
		words = append(words, "--cps="+s.CPS)
	}
	return strings.Join(words, " ")
}

func (s Stage) environment() []string {
	switch {
	case s.Limited:
		return []string{"ML_STACK_LIMIT=1M", "ML_HEAP_LIMIT=16M"}
	case s.Stress > 0:
		return []string{fmt.Sprint("ML_GC_STRESS=", s.Stress)}
	default:
		return nil
	}
}

func (t *Tester) options(s Stage) *pipeline.Options {
	o := pipeline.Defaults()
	o.Target, o.Disabled, o.Validate, o.Optimize = t.Target, strings.Fields(s.Without), true, s.Optimize
	o.CPS, o.Roots, o.GC = cmp.Or(s.CPS, o.CPS), cmp.Or(s.Roots, o.Roots), cmp.Or(s.GC, o.GC)
	return o
}

// command returns the command line that runs a file at that stage.
func (t *Tester) command(s Stage) string {
	o := t.options(s)
	words := append(s.environment(), "mlc", s.Kind(), "--validate", "--target="+t.Target.Facts().Name, "--gc="+o.GC, "--roots="+o.Roots)
	if s.Without != "" {
		words = append(words, "--disable="+strings.Join(o.Disabled, ","))
	}
	return strings.Join(words, " ")
}
