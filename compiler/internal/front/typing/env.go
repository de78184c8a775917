package typing

import (
	"iter"
	"slices"

	"rules_ml/compiler/internal/front/types"
)

// memberName is the namespace of constructors and fields. Such a name is bound
// to the type that declares it, or to the extension.
const memberName = types.ClassTypeName + 1

// env maps names to paths. It changes in place, like a stack, and opening a
// module seldom takes more than constant time.
type env struct {
	// newest gives the place in bindings, from 1, of a name's innermost binding.
	newest   map[name]int
	bindings []binding
	opens    []opened
}

type name struct {
	space types.Space
	text  string
}

type binding struct {
	name
	path *types.Path
	// shadowed is like an entry of newest.
	shadowed int
}

// opened is a module that was opened after that many bindings.
type opened struct {
	module *types.Path
	after  int
	// note, which may be nil, tells whether a name came from it.
	note *types.Note
}

// mark is a state to which an env can return.
type mark struct{ bindings, opens int }

func newEnv() *env { return &env{newest: map[name]int{}} }

func (e *env) mark() mark { return mark{len(e.bindings), len(e.opens)} }

func (e *env) restore(m mark) {
	for _, b := range slices.Backward(e.bindings[m.bindings:]) {
		e.newest[b.name] = b.shadowed
	}
	e.bindings, e.opens = e.bindings[:m.bindings], e.opens[:m.opens]
}

func (e *env) bind(n name, p *types.Path) {
	e.bindings = append(e.bindings, binding{n, p, e.newest[n]})
	e.newest[n] = len(e.bindings)
}

// add binds an identifier, with the constructors or fields that it declares.
func (e *env) add(item *types.Path) {
	e.bind(name{item.Space, item.Name}, item)
	e.addMembers(item)
}

func (e *env) addMembers(item *types.Path) {
	for _, member := range types.Members(item) {
		e.bind(name{memberName, member}, item)
	}
}

// maxOpens bounds the modules that a search looks into. The items of any further one are bound one by one.
const maxOpens = 32

func (e *env) open(module *types.Path, note *types.Note) {
	module = module.Canonical()
	if len(e.opens) < maxOpens {
		e.opens = append(e.opens, opened{module, len(e.bindings), note})
		return
	}
	note.Add(types.Mentioned)
	for _, item := range module.Signature().Items() {
		e.add(module.Child(item.Space, item.Name))
	}
}

// reached notes the use of the open, if any, by which a name with no dot came to mean p.
func (e *env) reached(p *types.Path) {
	for i := len(e.opens) - 1; i >= 0 && p.Parent != nil; i-- {
		if e.opens[i].module == p.Parent {
			e.opens[i].note.Add(types.Mentioned)
			return
		}
	}
}

// find returns what a name means, or nil. If an open brought it in, from counts which, from 1.
func (e *env) find(space types.Space, text string) (p *types.Path, from int) {
	if p, from = e.innermost(space, text, true); p != nil && isLater(p) {
		if older, from := e.innermost(space, text, false); older != nil {
			return older, from
		}
	}
	return p, from
}

// isLater reports whether p must give way to any other of its name; see types.Path.Later.
func isLater(p *types.Path) bool {
	if p.Parent != nil && p.Arg == nil {
		p = p.Item()
	}
	return p != nil && p.Later
}

// innermost is find, where the later names count as any other or not at all.
func (e *env) innermost(space types.Space, text string, later bool) (p *types.Path, from int) {
	place := e.newest[name{space, text}]
	for !later && place != 0 && isLater(e.bindings[place-1].path) {
		place = e.bindings[place-1].shadowed
	}
	for i := len(e.opens) - 1; i >= 0 && e.opens[i].after >= place; i-- {
		if p := e.opens[i].module.Find(space, text); p != nil && (later || !isLater(p)) {
			return p, i + 1
		}
	}
	if place == 0 {
		return nil, 0
	}
	return e.bindings[place-1].path, 0
}

// declaring yields what declares a constructor or field of that name, innermost first, and the later ones last.
func (e *env) declaring(text string) iter.Seq[*types.Path] {
	return func(yield func(*types.Path) bool) {
		var later []*types.Path
		for p := range e.allDeclaring(text) {
			if isLater(p) {
				later = append(later, p)
			} else if !yield(p) {
				return
			}
		}
		slices.Values(later)(yield)
	}
}

func (e *env) allDeclaring(text string) iter.Seq[*types.Path] {
	return func(yield func(*types.Path) bool) {
		open := len(e.opens) - 1
		for place := e.newest[name{memberName, text}]; ; place = e.bindings[place-1].shadowed {
			for ; open >= 0 && e.opens[open].after >= place; open-- {
				if !yieldDeclaring(e.opens[open].module, text, yield) {
					return
				}
			}
			if place == 0 || !yield(e.bindings[place-1].path) {
				return
			}
		}
	}
}

func yieldDeclaring(module *types.Path, text string, yield func(*types.Path) bool) bool {
	if sig := module.Signature(); sig != nil {
		for _, item := range slices.Backward(sig.Declaring(text)) {
			if !yield(module.Child(item.Space, item.Name)) {
				return false
			}
		}
	}
	return true
}

// names lists what is visible in a namespace.
func (e *env) names(space types.Space) []string {
	var names []string
	for _, b := range e.bindings {
		if b.space == space {
			names = append(names, b.text)
		}
	}
	for _, o := range e.opens {
		names = append(names, namesIn(o.module, space)...)
	}
	return names
}

func namesIn(module *types.Path, space types.Space) []string {
	sig := module.Signature()
	if sig == nil {
		return nil
	}
	var names []string
	for _, item := range sig.Items() {
		if space == memberName {
			names = append(names, types.Members(item)...)
		} else if item.Space == space {
			names = append(names, item.Name)
		}
	}
	return names
}
