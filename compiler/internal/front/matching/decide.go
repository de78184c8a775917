package matching

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

type form uint8

const (
	// leaf evaluates code.
	leaf form = iota
	// let makes bindings, and goes on to next[0].
	let
	// fetch reads places, and goes on to next[0].
	fetch
	// guard goes on to next[0] if code is true, and else to next[1].
	guard
	// branch makes test, and goes on to next[i] for keys[i]; a further next takes the rest.
	branch
	// below goes on to next[0] if the int that test looks at is less than keys[0], and else to next[1].
	below
)

// node is a step of a match. Nodes form an acyclic graph, in which each is newer than those after it.
type node struct {
	id       int
	form     form
	test     test
	keys     []prim.Const
	bindings *binding
	places   []*place
	code     *term.Term
	next     []*node
	// params are variables that each way to the node binds.
	params []*term.Var

	uses            int
	dominator, leap *node
	depth           int
	shared          []*node
	label           int
}

type builder struct {
	host    Host
	match   Match
	subject *place
	places  int
	// inOrder has the tests of a row made from left to right.
	inOrder bool
	// refined says that what one test sees may decide the type of a part to its right, or that it has no value.
	refined bool
	// changing says that the subject may change while it is matched.
	changing bool
	work     int
	budget   int

	nodes   []*node
	known   map[string]*node
	names   map[any]int
	failure *node
	bodies  []*node
}

func newBuilder(host Host, m Match) *builder {
	b := &builder{host: host, match: m, known: map[string]*node{}, names: map[any]int{}}
	b.subject, b.failure = b.subjectPlace(), b.fresh(&node{form: leaf, code: m.Failure})
	for _, c := range m.Clauses {
		b.bodies = append(b.bodies, b.fresh(&node{form: leaf, code: c.Body, params: b.variables(c.Pattern)}))
	}
	return b
}

func (b *builder) variables(p typed.Pattern) []*term.Var {
	var vars []*term.Var
	for _, ident := range Bound(p) {
		vars = append(vars, b.host.Var(ident))
	}
	return vars
}

func (b *builder) fresh(n *node) *node {
	n.id = len(b.nodes)
	b.nodes = append(b.nodes, n)
	return n
}

// intern returns the one node that does what n does. A shared node may read again what
// the tests before it saw, so none is shared if the subject is changing.
func (b *builder) intern(n *node) *node {
	if b.changing {
		return b.fresh(n)
	}
	key := []byte{byte(n.form)}
	number := func(i int) { key = binary.AppendUvarint(key, uint64(i)) }
	name := func(x any) {
		if b.names[x] == 0 {
			b.names[x] = len(b.names) + 1
		}
		number(b.names[x])
	}
	number(len(n.next))
	for _, next := range n.next {
		number(next.id)
	}
	if n.test.at != nil {
		number(n.test.at.id)
		name(kindOfTest(n.test.pattern))
	}
	for _, k := range n.keys {
		name(k)
	}
	for v := n.bindings; v != nil; v = v.rest {
		name(v.variable)
		number(v.at.id)
	}
	if b.known[string(key)] == nil {
		b.known[string(key)] = b.fresh(n)
	}
	return b.known[string(key)]
}

// kindOfTest tells apart tests that have the same place and keys, as parts of different constructors may.
func kindOfTest(p typed.Pattern) any {
	switch p := p.(type) {
	case *typed.ConstructPattern:
		if p.Constructor.Owner == nil {
			return p.Constructor.Extension
		}
		return p.Constructor.Owner
	case *typed.ArrayPattern, *typed.TagPattern:
		return p
	default:
		return span(p)
	}
}

// tree builds the decision tree, and reports whether that took no more than the budget.
func (b *builder) tree(budget int) (*node, bool) {
	b.budget = budget
	root := b.decide(b.rows())
	b.budget = math.MaxInt
	return root, b.work <= budget
}

func (b *builder) decide(rows []row) *node {
	if b.work += len(rows); len(rows) == 0 || b.work > b.budget {
		return b.failure
	}
	first := rows[0]
	if len(first.tests) == 0 {
		return b.chosen(first, func() *node { return b.decide(otherClauses(rows)) })
	}
	at := b.neediest(rows)
	var simple []row
	for _, r := range rows {
		if simple = b.alternatives(simple, r, at); b.final(r) {
			break
		}
	}
	if simple[0].find(at) < 0 {
		return b.decide(simple)
	}
	return b.split(simple, at, b.decide)
}

// final reports whether no value gets past r.
func (b *builder) final(r row) bool {
	return len(r.tests) == 0 && (r.next != nil || b.match.Clauses[r.clause].Guard == nil)
}

// otherClauses drops the rows of the first clause: after a false guard, no other alternative is tried.
func otherClauses(rows []row) []row {
	for clause := rows[0].clause; len(rows) > 0 && rows[0].clause == clause; {
		rows = rows[1:]
	}
	return rows
}

// neediest picks, of the first row's tests, the one that the longest run of rows also makes.
func (b *builder) neediest(rows []row) *place {
	const considered = 8
	tests := rows[0].tests
	best, longest := tests[0].at, 0
	if b.inOrder || len(tests) == 1 {
		return best
	}
	for _, t := range tests[:min(len(tests), considered)] {
		run := 1
		for run < len(rows) && rows[run].find(t.at) >= 0 {
			run++
		}
		if run > longest {
			best, longest = t.at, run
		}
	}
	return best
}

// chosen ends a row that has no test left.
func (b *builder) chosen(r row, otherwise func() *node) *node {
	next := r.next
	if next == nil {
		next = b.bodies[r.clause]
		if condition := b.match.Clauses[r.clause].Guard; condition != nil {
			next = b.intern(&node{form: guard, code: condition, params: next.params, next: []*node{next, otherwise()}})
		}
	}
	if r.bindings == nil {
		return next
	}
	return b.intern(&node{form: let, bindings: r.bindings, next: []*node{next}})
}

// split makes the first row's test at a place, where no row has an or-pattern,
// and gives the rows that each outcome leaves to rest.
func (b *builder) split(rows []row, at *place, rest func([]row) *node) *node {
	t := rows[0].tests[rows[0].find(at)]
	groups := map[prim.Const][]row{}
	var order []prim.Const
	var others []row
	keep := func(k prim.Const, r row) {
		group, seen := groups[k]
		if !seen {
			order, group = append(order, k), slices.Clone(others)
			b.work += len(others)
		}
		if b.work++; len(group) == 0 || !b.final(group[len(group)-1]) {
			group = append(group, r)
		}
		groups[k] = group
	}
	for _, r := range rows {
		if b.work > b.budget {
			return b.failure
		}
		if i := r.find(at); i >= 0 && b.alike(r.tests[i].pattern, t.pattern) {
			passed := b.pass(r, i)
			for _, k := range keys(r.tests[i].pattern) {
				keep(k, passed)
			}
			continue
		}
		others = append(others, r)
		for _, k := range order {
			keep(k, r)
		}
	}
	slices.SortFunc(order, func(x, y prim.Const) int { return cmp.Or(cmp.Compare(x.Bits, y.Bits), cmp.Compare(x.Text, y.Text)) })
	n := &node{form: branch, test: t, keys: order}
	for i, k := range order {
		// The characters of a range all leave the same rows.
		if i > 0 && slices.EqualFunc(groups[k], groups[order[i-1]], sameRow) {
			n.next = append(n.next, n.next[i-1])
		} else {
			n.next = append(n.next, rest(groups[k]))
		}
	}
	if !complete(t.pattern, order) {
		n.next = append(n.next, rest(others))
	}
	if _, is := t.pattern.(*typed.ConstructPattern); is && span(t.pattern) == 1 && at.product == nil {
		at.product = t.pattern
	}
	if n.idle() && !b.refined {
		return n.next[0]
	}
	return b.intern(n)
}

// idle reports whether the branch n does the same whatever it sees.
func (n *node) idle() bool {
	_, forces := n.test.pattern.(*typed.LazyPattern)
	return !forces && !slices.ContainsFunc(n.next, func(next *node) bool { return next != n.next[0] })
}

// complete reports whether a test like p sees no keys but these.
func complete(p typed.Pattern, keys []prim.Const) bool {
	if tag, is := p.(*typed.TagPattern); is {
		return missingTags(tag, keys) == nil
	}
	return len(keys) == span(p)
}

// alike reports whether one test decides two patterns at one place. Two extensions may
// be one constructor, so a test for one says nothing of the other. And under equations,
// the rows of a match may take one place to have different types.
func (b *builder) alike(p, q typed.Pattern) bool {
	return extension(p) == extension(q) && (!b.refined || sortOf(p) == sortOf(q))
}

func sameRow(a, b row) bool {
	return a.clause == b.clause && a.next == b.next && a.bindings == b.bindings && slices.Equal(a.tests, b.tests)
}
