package translate

import (
	"strings"

	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// An object is a block with a slot for each instance variable and each method, which is a
// function of the object. The library's module Objects gives out the slots, by name.
//
// A class is a pair of functions. The first is new. The second runs in three stages: given
// a layout it finds its slots, once for each class that is or inherits it; given () and
// its parameters it makes a builder; and given an object, that fills the slots.
//
//	class c x = object val v = x method m = v end
//	⇒   fun l -> let i = slot l "val v" and j = slot l "method m" in
//	    fun () x self -> self.(i) <- x; self.(j) <- fun self -> self.(i)
const (
	classNew = iota
	classInit
	classFields
)

// stage is where the slots of a layout are found.
type stage struct {
	scope  *scope
	layout atom
	slots  map[string]atom
}

func newStage(s *scope, layout *term.Term) *stage {
	return &stage{s, s.hold(layout), map[string]atom{}}
}

func (st *stage) slot(name string) *term.Term {
	if _, known := st.slots[name]; !known {
		st.slots[name] = st.scope.hold(objects("slot", st.layout.term(), term.NewString(name)))
	}
	return st.slots[name].term()
}

// objects calls a function of the library.
func objects(function string, args ...*term.Term) *term.Term {
	return applied(term.NewGlobal(naming.Member(naming.Objects, function)), args...)
}

func applied(f *term.Term, args ...*term.Term) *term.Term {
	for _, arg := range args {
		f = term.NewApply(f, arg)
	}
	return f
}

func unit() *term.Term { return term.NewInt(0) }

// list makes an ML list of a term for each entry.
func list(entries []types.Entry, each func(types.Entry) *term.Term) *term.Term {
	if len(entries) == 0 {
		return unit()
	}
	return term.NewBlock(0, each(entries[0]), list(entries[1:], each))
}

// seal ends a layout, whose objects have the public methods of a class.
func (st *stage) seal(class *types.Type) atom {
	public := list(types.Self(class).Entries(), func(e types.Entry) *term.Term {
		return term.NewBlock(0, term.NewInt(types.Hash(e.Name)), st.slot(types.MethodPrefix+e.Name))
	})
	return st.scope.hold(objects("seal", st.layout.term(), public))
}

func (t *translator) classes(s *scope, group *typed.Classes) {
	fills := make([]func(value), len(group.Classes))
	for i, class := range group.Classes {
		if group.Recursive {
			t.values[class.Var], fills[i] = t.classStandIn(s, class.Expr.Base().Span)
		}
	}
	for i, class := range group.Classes {
		if t.values[class.Var] = t.class(s, class); group.Recursive {
			fills[i](t.values[class.Var])
		}
	}
}

func (t *translator) class(s *scope, class typed.Class) value {
	defer t.enter("."+class.Var.Name, inClass, nil)()
	defer t.defining(class.Var.Name, class.Expr.Base().Span)()
	lets, rest := class.Prelude()
	for _, let := range lets {
		t.bindings(s, let.Rec, let.Bindings)
	}
	layout := &term.Var{}
	st := newStage(t.local(), term.NewRef(layout))
	builder := term.NewFun(term.NewVars(1), t.staged(st, rest))
	init := s.hold(term.NewFun([]*term.Var{layout}, st.scope.around(builder)))
	d := class.Var.Decl()
	if d.Virtual {
		return structure{classNew: atom{unit()}, classInit: init}
	}
	own := newStage(s, objects("layout", unit()))
	start := s.hold(term.NewApply(init.term(), own.layout.term()))
	return structure{classNew: s.hold(t.maker(start, own.seal(d.Manifest), types.NewArrow(types.Label{}, d.Self, d.Manifest))), classInit: init}
}

// maker gives a function each parameter of a class in turn, and makes an object with the builder that comes of it.
func (t *translator) maker(function, sealed atom, class *types.Type) *term.Term {
	if class = class.Repr(); class.Kind != types.Arrow {
		return objects("create", sealed.term(), function.term())
	}
	s, param := t.local(), &term.Var{}
	next := s.hold(term.NewApply(function.term(), term.NewRef(param)))
	return term.NewFun([]*term.Var{param}, s.around(t.maker(next, sealed, class.Args[1])))
}

// staged translates a class expression that finds its slots in st.
func (t *translator) staged(st *stage, class typed.Expr) *term.Term {
	outer := t.stage
	t.stage = st
	defer func() { t.stage = outer }()
	return t.expr(class)
}

// objectForm translates the forms of objects and classes.
func (t *translator) objectForm(e typed.Expr) *term.Term {
	switch e := e.(type) {
	case *typed.Object:
		if e.Class {
			return t.builder(t.stage, e)
		}
		return t.immediate(e)
	case *typed.ClassName:
		start := t.stage.scope.hold(term.NewApply(t.path(e.Class).field(classInit).term(), t.stage.layout.term()))
		return term.NewApply(start.term(), unit())
	case *typed.New:
		return term.NewApply(t.path(e.Class).field(classNew).term(), unit())
	case *typed.Send:
		return t.call(t.head(e), e.Span)
	case *typed.Own:
		return t.call(t.head(e), e.Span)
	case *typed.SetVariable:
		return writeSlot(t.path(e.Self), t.stages[e.Self].slot(e.Name), t.expr(e.Value))
	default:
		return t.override(e.(*typed.Override))
	}
}

// head begins a call of e. A method takes its object with its other arguments, so it does no work
// before they are evaluated. As in ocamlopt, the object comes first.
func (t *translator) head(e typed.Expr) application {
	switch e := e.(type) {
	case *typed.Send:
		s := t.local()
		object := s.hold(t.expr(e.Object))
		method := s.hold(objects("find_method", object.term(), term.NewInt(types.Hash(e.Method))))
		return application{function: method.term(), args: []*term.Term{object.term()}, before: s}
	case *typed.Own:
		if types.IsMethod(e.Name) {
			return application{function: t.readSlot(e.Self, e.Name), args: []*term.Term{t.path(e.Self).term()}}
		}
		return application{function: t.readSlot(e.Self, e.Name)}
	default:
		return application{function: t.expr(e)}
	}
}

func (t *translator) override(e *typed.Override) *term.Term {
	s := t.local()
	copied := s.hold(objects("copy", t.path(e.Self).term()))
	for i, name := range e.Names {
		s.run(writeSlot(copied, t.stages[e.Self].slot(name), t.expr(e.Values[i])))
	}
	return s.around(copied.term())
}

func (t *translator) readSlot(self *types.Path, name string) *term.Term {
	return term.NewIndexed(prim.ArrayUnsafeGet, int(prim.AnyArray), t.path(self).term(), t.stages[self].slot(name))
}

func writeSlot(object value, slot, content *term.Term) *term.Term {
	return term.NewIndexed(prim.ArrayUnsafeSet, int(prim.AnyArray), object.term(), slot, content)
}

// immediate makes an object that has no class. Unless it inherits, its layout is made once for the unit.
func (t *translator) immediate(e *typed.Object) *term.Term {
	s := t.local()
	where := &scope{t: t, top: true}
	for _, m := range e.Members {
		if m.Kind == ast.Inherit {
			where = s
		}
	}
	st := newStage(where, objects("layout", unit()))
	builder := t.builder(st, e)
	return s.around(objects("create", st.seal(e.Body).term(), builder))
}

// ofSelf makes a function of the object.
func (t *translator) ofSelf(e *typed.Object, body func() *term.Term) *term.Term {
	self := t.declare(e.Selves[0])
	for _, alias := range e.Selves[1:] {
		t.values[alias] = t.values[e.Selves[0]]
	}
	return term.NewFun([]*term.Var{self}, body())
}

func (t *translator) builder(st *stage, e *typed.Object) *term.Term {
	s, self := t.local(), &term.Var{Name: "self"}
	object := atom{term.NewRef(self)}
	t.stages[e.Selves[0]] = st
	for _, m := range e.Members {
		code := func() *term.Term { return t.expr(m.Expr) }
		switch m.Kind {
		case ast.Inherit:
			t.inherit(s, st, object, m)
		case ast.Variable:
			s.run(writeSlot(object, st.slot(m.Name), code()))
		case ast.Method:
			leave := t.enterMethod(strings.TrimPrefix(m.Name, types.MethodPrefix), m.Expr)
			s.run(writeSlot(object, st.slot(m.Name), t.placed(t.ofSelf(e, code), m.Expr.Base().Span)))
			leave()
		default:
			s.run(writeSlot(object, st.scope.hold(objects("initializer_slot", st.layout.term())).term(), t.ofSelf(e, code)))
		}
	}
	return term.NewFun([]*term.Var{self}, s.around(unit()))
}

// inherit runs a parent's builder. The parent shares only the slots that its type shows, so
// that a member which it hides is another than one of that name here.
func (t *translator) inherit(s *scope, st *stage, object atom, m *typed.Member) {
	shown := list(m.Parent.Repr().Entries()[1:], func(e types.Entry) *term.Term { return term.NewString(e.Name) })
	parent := newStage(st.scope, objects("parent", st.layout.term(), shown))
	s.run(term.NewApply(t.staged(parent, m.Expr), object.term()))
	for _, method := range m.Inherited {
		s.bind(method, term.NewIndexed(prim.ArrayUnsafeGet, int(prim.AnyArray), object.term(), st.slot(method.Name)))
	}
}
