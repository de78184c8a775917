package monadic

import (
	"rules_ml/compiler/internal/ir/fminor"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

const (
	// maxLive is how many long-lived variables a function keeps at once.
	maxLive = 128
	// A function with more than crowd others keeps only fewLive, as each is a root of every call.
	crowd, fewLive = 1000, 4
	// longLife is the distance, in nodes, from which a variable is long-lived.
	longLife = 256
)

// Relieve moves a function's long-lived variables beyond maxLive into one block.
// With n variables live across n calls, the lists of roots alone would otherwise
// have size n². Only generated code has so many.
//
//	let x = e in … f(x) …   ⇒   let x = e in frame.3 <- x; … let y = frame.3 in frame.3 <- 0; f(y) …
//
// Each run of the function has its own block, and a variable that is moved never
// changes, so its slot holds it wherever it is in scope, until it is cleared.
// That is after its last use in the text and outside any loop that could come back to
// it. So a dead value can stay only on a branch that does not lead past that place.
func Relieve(u *term.Unit) *term.Unit {
	return u.MapBodies(func(body *term.Term) *term.Term {
		slots := overflow(body)
		if len(slots) == 0 {
			return body
		}
		r := &reliever{frame: &term.Var{}, slots: slots, clears: lastUses(body, slots)}
		return term.NewLet(r.frame, term.NewPrim(prim.NewBlock, term.NewInt(0), term.NewInt(int64(len(slots)))), r.term(body))
	})
}

// overflow picks the variables to move, and gives each a slot. A variable
// counts as live from its binder to its last use in the text.
func overflow(body *term.Term) map[*term.Var]int {
	size, binders := 0, 0
	term.Walk(body, func(t *term.Term) { size, binders = size+1, binders+len(t.Vars) })
	if binders <= maxLive {
		return nil
	}
	lastUse, position := map[*term.Var]int{}, 0
	term.Walk(body, func(t *term.Term) {
		if position++; t.Op == term.Ref {
			lastUse[t.Var] = position
		}
	})
	beyond := func(kept int32) map[*term.Var]int {
		slots, dying, live, position := map[*term.Var]int{}, make([]int32, size+1), int32(0), 0
		term.Walk(body, func(t *term.Term) {
			position++
			live -= dying[position]
			if t.Op != term.Let || len(t.Vars) != 1 || t.Vars[0].Mutable || lastUse[t.Vars[0]] < position+longLife {
				return
			}
			if v := t.Vars[0]; live < kept {
				live++
				dying[lastUse[v]]++
			} else {
				slots[v] = len(slots)
			}
		})
		return slots
	}
	if slots := beyond(maxLive); len(slots) <= crowd {
		return slots
	}
	return beyond(fewLive)
}

// lastUses gives, for some Lets, the moved pointers that are dead after their bound
// term: the innermost Let around a variable's last use, and the outermost in its scope.
func lastUses(body *term.Term, slots map[*term.Var]int) map[*term.Term][]*term.Var {
	type life struct {
		v                    *term.Var
		depth, loops         int
		innermost, outermost *term.Term
	}
	lives := make([]life, len(slots))
	// around holds the Lets in whose bound term we are, and a nil for each Loop.
	var around []*term.Term
	var read func(t *term.Term, loops int)
	read = func(t *term.Term, loops int) {
		if slot, moved := slots[t.Var]; moved {
			l := &lives[slot]
			if l.innermost, l.outermost = nil, nil; len(around) > l.depth {
				if l.outermost = around[l.depth]; loops == l.loops {
					l.innermost = around[len(around)-1]
				}
			}
		}
		for i, arg := range t.Args {
			switch {
			case t.Op == term.Let && i == 0:
				around = append(around, t)
				read(arg, loops)
				around = around[:len(around)-1]
				for _, v := range t.Vars {
					if slot, moved := slots[v]; moved {
						lives[slot] = life{v: v, depth: len(around), loops: loops}
					}
				}
			case t.Op == term.Loop && i == len(t.Vars):
				around = append(around, nil)
				read(arg, loops+1)
				around = around[:len(around)-1]
			default:
				read(arg, loops)
			}
		}
	}
	read(body, 0)
	clears := map[*term.Term][]*term.Var{}
	for _, l := range lives {
		if l.v.Kind != prim.Value {
			continue
		}
		if clears[l.innermost] = append(clears[l.innermost], l.v); l.outermost != l.innermost {
			clears[l.outermost] = append(clears[l.outermost], l.v)
		}
	}
	return clears
}

type reliever struct {
	frame  *term.Var
	slots  map[*term.Var]int
	clears map[*term.Term][]*term.Var
	// handed gives the new name of a variable whose last use is as an operand of a call.
	handed map[*term.Var]*term.Term
}

func (r *reliever) store(v *term.Var, value *term.Term) *term.Term {
	return term.NewSeq(term.NewIndexed(prim.SetField, r.slots[v], term.NewRef(r.frame), value).At(value.Pos), nil)
}

func (r *reliever) term(t *term.Term) *term.Term {
	if slot, moved := r.slots[t.Var]; moved {
		if early := r.handed[t.Var]; early != nil {
			return early.Shallow()
		}
		return term.NewIndexed(prim.MutableField, slot, term.NewRef(r.frame))
	}
	if t.Op != term.Let {
		return t.Rewrite(r.term)
	}
	var before, after binders
	r.handed = nil
	for _, v := range r.clears[t] {
		if !fminor.Calls(t.Args[0]) {
			after = append(after, r.store(v, term.NewInt(0)))
			continue
		}
		// The callee may run for long after it has done with the value.
		early := before.name(r.term(term.NewRef(v)))
		if before = append(before, r.store(v, term.NewInt(0))); r.handed == nil {
			r.handed = map[*term.Var]*term.Term{}
		}
		r.handed[v] = early
	}
	out := t.With(t, 0, r.term(t.Args[0]))
	for _, v := range t.Vars {
		if _, moved := r.slots[v]; moved {
			after = append(after, r.store(v, term.NewRef(v)))
		}
	}
	return before.around(t.With(out, 1, after.around(r.term(t.Last()))))
}
