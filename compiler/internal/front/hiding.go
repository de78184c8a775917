package front

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/front/typing"
	"rules_ml/compiler/internal/ir/naming"
)

// standard returns the standard library's module of that name, or nil.
func (s *scope) standard(module string) *types.Path {
	if s.config.Stdlib {
		return nil
	}
	return s.loader.Unit(naming.Stdlib).Find(types.ModuleName, module)
}

// hidingHint says that the module from origin hides a standard one, and what to do about it.
func hidingHint(module, origin string) string {
	return fmt.Sprintf("The module %[1]s of %[2]s hides the standard library's. Write Stdlib.%[1]s for that one.\n"+
		"If Coq extracted it, `Extraction Blacklist %[1]s.' renames it %[1]s0. Outside its library, a `namespace' does as well.", module, origin)
}

// explainHiding adds a hint to an error in a unit, if the cause may be that it names
// a module which hides a standard one, as an extracted List does.
func (s *scope) explainHiding(unit *source, err error) {
	fault, is := errors.AsType[*diag.Diagnostic](err)
	if !is {
		return
	}
	for _, module := range slices.Sorted(maps.Keys(unit.named)) {
		standard := s.standard(module)
		if standard != nil && (namesMember(fault.Span, module, standard) || s.getsFurtherWithout(unit, module, fault.Span)) {
			fault.Suggestion = strings.TrimSpace(hidingHint(module, unit.named[module]) + "\n" + fault.Suggestion)
			return
		}
	}
}

// namesMember reports whether the lines of a span name, as module.x, something that standard has.
// It serves a file that means now one module and now the other.
func namesMember(at diag.Span, module string, standard *types.Path) bool {
	if at.File == nil || at.Start < 0 {
		return false
	}
	text := at.File.Text
	rest, _, _ := strings.Cut(text[at.End:], "\n")
	lines := text[strings.LastIndexByte(text[:at.Start], '\n')+1:at.End] + rest
	members := regexp.MustCompile(`(?:^|[^\w.'])` + module + `\.([a-z_][\w']*)`)
	return slices.ContainsFunc(members.FindAllStringSubmatch(lines, -1), func(match []string) bool {
		return standard.Find(types.ValueName, match[1]) != nil || standard.Find(types.TypeName, match[1]) != nil
	})
}

// getsFurtherWithout reports whether the unit is well typed as far as a place, once module means the standard one.
func (s *scope) getsFurtherWithout(unit *source, module string, at diag.Span) bool {
	trial := newScope(s.config, slices.Collect(maps.Values(s.own)))
	trial.known, trial.ignored = s.known, module
	err := func() (err error) {
		defer diag.Catch(&err)
		defer explainLimit(unit, &err)
		ctx, declared := trial.enter(unit), (*typing.Declared)(nil)
		if unit.mli != nil {
			declared, err = typing.Interface(ctx, unit.mli)
		}
		if err == nil && unit.ml != nil && (unit.mli == nil || at.File != unit.mli.Source) {
			_, err = typing.Implementation(ctx, unit.name, unit.ml, declared)
		}
		return err
	}()
	next, fails := errors.AsType[*diag.Diagnostic](err)
	return !fails || next.Span.File == at.File && next.Span.Position().Line > at.Position().Line
}
