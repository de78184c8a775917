package matching

import (
	"strings"

	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// A polymorphic variant is the hash of its tag or, with an argument, a block of the two.
var tagStep = step{read: prim.Field, n: 1}

// withArgument ends the Text of the key of a tag that has one.
const withArgument = " _"

func tagKey(name string, bare bool) prim.Const {
	if bare {
		return prim.Const{Bits: types.Hash(name), Text: name}
	}
	return prim.Const{Bits: types.Hash(name), Text: name + withArgument}
}

func tagName(key prim.Const) string { return strings.TrimSuffix(key.Text, withArgument) }

// missingTags lists the tags that a value which p is matched with may have, besides keys.
func missingTags(p *typed.TagPattern, keys []prim.Const) (lacking []prim.Const) {
	row := types.RowOf(p.Type)
	if row == nil {
		return []prim.Const{unknown}
	}
	named := map[string]bool{}
	for _, k := range keys {
		named[tagName(k)] = true
	}
	for _, e := range row.Entries() {
		if !named[e.Name] {
			lacking = append(lacking, tagKey(e.Name, e.Has(types.Bare)))
		}
	}
	if row.Row.Open {
		lacking = append(lacking, unknown)
	}
	return lacking
}

// mayBe reports whether a value that p is matched with may be a bare tag, or may be a block.
func mayBe(p *typed.TagPattern, bare bool) bool {
	row := types.RowOf(p.Type)
	if row == nil || row.Row.Open {
		return true
	}
	for _, e := range row.Entries() {
		if e.Has(types.Bare) == bare {
			return true
		}
	}
	return false
}

// onTag switches on the bare tags and on the others apart.
func (e *emitter) onTag(n *node, p *typed.TagPattern, subject *term.Var, arms []*term.Term) *term.Term {
	miss := e.host.Label()
	side := func(bare bool, hash *term.Term) *term.Term {
		var keys []prim.Const
		var chosen []*term.Term
		for i, k := range n.keys {
			if (tagName(k) == k.Text) == bare {
				keys, chosen = append(keys, prim.Const{Bits: k.Bits}), append(chosen, arms[i])
			}
		}
		if len(arms) > len(n.keys) || keys == nil {
			chosen = append(chosen, term.NewJump(miss))
		}
		if len(chosen) == 1 {
			return chosen[0]
		}
		return onInt(hash, keys[:len(chosen)-1], chosen, term.Unbounded)
	}
	body, block := side(true, term.NewRef(subject)), side(false, term.NewIndexed(prim.Field, 0, term.NewRef(subject)))
	if !mayBe(p, true) {
		body = block
	} else if mayBe(p, false) {
		body = term.NewIf(term.NewPrim(prim.IsInt, term.NewRef(subject)), body, block)
	}
	if len(arms) == len(n.keys) {
		// The keys are all that the type allows, so nothing jumps to miss.
		return term.NewJoin(miss, body, nil, term.NewPrim(prim.Raise, term.NewRef(subject)))
	}
	return term.NewJoin(miss, body, nil, arms[len(n.keys)])
}
