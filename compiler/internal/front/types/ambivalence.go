package types

// Under an equation a = int, a type that inference chose may as well be a as int. It is
// ambivalent (Garrigue and Rémy, 2013), and means nothing outside the equation's scope.
//
// A type that was written, or was known before the match, is never ambivalent. So when a
// variable is solved inside a match that may bring equations, it gets nodes of its own,
// which are pinned at its level. If unification later needs an equation at such a node,
// the node gets that equation's scope for a floor, and its pin may not be below that.

// EnterCase begins the patterns, or a case, of a match that may bring equations, until the result is called.
// The variables above a level only name the parts of types that are known.
func (s *Solver) EnterCase(highest Level) (leave func()) {
	epoch, choosing := s.epoch, s.choosing
	s.epochs++
	s.epoch, s.choosing = s.epochs, min(highest, probe-1)
	return func() { s.epoch, s.choosing = epoch, choosing }
}

func (s *Solver) chosen(t *Type) bool { return t.epoch >= s.epoch && t.pin != 0 }

// choose gives t nodes of its own, down to its rows and to those that have been chosen before.
func (s *Solver) choose(t *Type, level Level, copies *nodeMap) *Type {
	if t = t.Repr(); t.Kind != Arrow && t.Kind != Tuple && t.Kind != Con || s.chosen(t) || t.Guessed {
		return t
	}
	if known := copies.get(t); known != nil {
		return known
	}
	own := *t
	own.pin, own.epoch = level, s.epoch
	own.Args = mapTypes(t.Args, func(arg *Type) *Type { return s.choose(arg, level, copies) })
	copies.set(t, settle(&own))
	return &own
}

// blur notes that a and b are one type, by equations of which the innermost has the scope used.
func (s *Solver) blur(a, b *Type, used Level) *Clash {
	pin, scope := Generic, used
	for _, t := range [...]*Type{a, b} {
		if t.floor < probe {
			scope = max(scope, t.floor)
		}
		if s.chosen(t) {
			pin = min(pin, t.pin)
		}
	}
	for _, t := range [...]*Type{a, b} {
		if !s.chosen(t) || s.assuming != 0 && used == 0 {
			continue
		}
		if t.pin < scope {
			return &Clash{Reason: Ambiguous, Got: t, Want: b}
		}
		s.save(t)
		t.floor, t.pin = scope, max(pin, scope)
	}
	return nil
}

// Outlives returns a clash if t, the type of a match's subject, has come to mean something only in a case's scope.
func Outlives(t *Type, scope Level) (clash *Clash) {
	Walk(func(t *Type) {
		if t.floor >= scope {
			clash = &Clash{Reason: Ambiguous, Got: t, Want: t}
		}
	}, t)
	return clash
}

// Callable gives the type of a function that is called. If only an equation makes that an arrow, each type
// in it that has an equation too gets one chosen node, so that an argument can make the result ambivalent.
func (s *Solver) Callable(t *Type) *Type {
	e := equationOf(t.Repr())
	if e == nil {
		return t
	}
	by, nodes := map[*Type]*Type{}, map[*Path]*Type{}
	Walk(func(t *Type) {
		if inner := equationOf(t); inner != nil && inner.Scope > e.Scope {
			if nodes[inner.Path] == nil {
				nodes[inner.Path] = s.choose(t, s.Level, &nodeMap{})
			}
			by[t] = nodes[inner.Path]
		}
	}, e.Type)
	if len(by) == 0 || len(Vars(e.Type)) > 0 {
		return t
	}
	return Replace(by, e.Type)[0]
}
