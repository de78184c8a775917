package matching

import (
	"maps"
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

const (
	// maxProbes bounds how many bytes are switched on before whole literals are compared.
	maxProbes = 16
	// So many bytes cost less to test one by one than a call of the runtime.
	maxInlineBytes = 6
)

// stringCase is a literal and its arm.
type stringCase struct {
	text string
	arm  *term.Term
}

// stringMatch makes the tests of one string, and jumps to the label miss if no literal is equal to it.
type stringMatch struct {
	subject *term.Var
	miss    int
}

// onString switches on the subject's length, and then on the bytes that tell the literals of that length apart.
func (e *emitter) onString(subject *term.Var, keys []prim.Const, arms []*term.Term) *term.Term {
	m, cases := stringMatch{subject, e.host.Label()}, make([]stringCase, len(keys))
	for i, k := range keys {
		cases[i] = stringCase{k.Text, arms[i]}
	}
	byLength := groupCases(cases, func(text string) int { return len(text) })
	body := m.dispatch(term.NewPrim(prim.StringLength, term.NewRef(subject)), byLength, nil)
	return term.NewJoin(m.miss, body, nil, arms[len(keys)])
}

func groupCases(cases []stringCase, key func(string) int) map[int][]stringCase {
	groups := map[int][]stringCase{}
	for _, c := range cases {
		groups[key(c.text)] = append(groups[key(c.text)], c)
	}
	return groups
}

// dispatch goes to the group that value names. The bytes at the probed places are then known.
func (m stringMatch) dispatch(value *term.Term, groups map[int][]stringCase, probed []int) *term.Term {
	var keys []prim.Const
	var arms []*term.Term
	for _, key := range slices.Sorted(maps.Keys(groups)) {
		keys, arms = append(keys, prim.Const{Bits: int64(key)}), append(arms, m.among(groups[key], probed))
	}
	return onInt(value, keys, append(arms, term.NewJump(m.miss)), term.Unbounded)
}

// among chooses between literals that have the subject's length, and its bytes at the probed places.
func (m stringMatch) among(cases []stringCase, probed []int) *term.Term {
	length := len(cases[0].text)
	switch {
	case len(probed) == length:
		return cases[0].arm
	case len(cases) == 1 && length-len(probed) > maxInlineBytes, len(probed) == maxProbes:
		var keys []prim.Const
		var arms []*term.Term
		for _, c := range cases {
			keys, arms = append(keys, prim.Const{Kind: prim.StringConst, Text: c.text}), append(arms, c.arm)
		}
		return chain(term.NewRef(m.subject), keys, append(arms, term.NewJump(m.miss)))
	}
	at := mostTelling(cases, probed)
	read := term.NewPrim(prim.StringUnsafeGet, term.NewRef(m.subject), term.NewInt(int64(at)))
	return m.dispatch(read, groupCases(cases, func(text string) int { return int(text[at]) }), append(slices.Clip(probed), at))
}

// mostTelling gives the place, of those not probed, at which the literals have the most different bytes.
func mostTelling(cases []stringCase, probed []int) (best int) {
	most := 0
	for at := range len(cases[0].text) {
		var seen [256]bool
		count := 0
		for _, c := range cases {
			if !seen[c.text[at]] {
				seen[c.text[at]] = true
				count++
			}
		}
		if count > most && !slices.Contains(probed, at) {
			best, most = at, count
		}
	}
	return best
}
