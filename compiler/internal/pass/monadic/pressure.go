package monadic

import (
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

// relievePressure moves the long-lived variables beyond maxLive into one block.
// With n variables live across n calls, the lists of roots alone would
// otherwise have size n². Only generated code has so many.
func relievePressure(body *term.Term) *term.Term {
	slots := overflow(body, maxLive)
	if len(slots) > crowd {
		slots = overflow(body, fewLive)
	}
	if len(slots) == 0 {
		return body
	}
	frame := &term.Var{}
	var rewrite func(t *term.Term) *term.Term
	rewrite = func(t *term.Term) *term.Term {
		if slot, moved := slots[t.Var]; moved {
			return term.NewIndexed(prim.MutableField, slot, term.NewRef(frame))
		}
		t.Update(rewrite)
		if t.Op == term.Let && len(t.Vars) == 1 {
			if slot, moved := slots[t.Vars[0]]; moved {
				value := term.NewRef(t.Vars[0])
				if kind := t.Vars[0].Kind; kind.Raw() {
					boxed := &term.Var{}
					store := term.NewIndexed(prim.SetField, slot, term.NewRef(frame), term.NewRef(boxed))
					t.Args[1] = term.NewLet(boxed, box(value), term.NewSeq(store, t.Args[1]))
				} else {
					t.Args[1] = term.NewSeq(term.NewIndexed(prim.SetField, slot, term.NewRef(frame), value), t.Args[1])
				}
			}
		}
		return t
	}
	return term.NewLet(frame, term.NewPrim(prim.NewBlock, term.NewInt(0), term.NewInt(int64(len(slots)))), rewrite(body))
}

// overflow picks the variables to move, and gives each a slot. A variable
// counts as live from its binder to its last use in the text.
func overflow(body *term.Term, kept int32) map[*term.Var]int {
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
	slots, dying, live := map[*term.Var]int{}, make([]int32, size+1), int32(0)
	position = 0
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
