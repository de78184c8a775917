package lower

import (
	"math"

	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/layout"
)

// MergeTests drops tests for room in the heap, and has earlier ones ask for more.
// It changes nothing else.
//
//	test(3); allocate 3; test(20); allocate 20   ⇒   test(23); allocate 3; allocate 20
//
// A test is dropped only if, on every path to it, its words are left over from
// the last test, and nothing that may collect has run since. A collection thus comes
// at most layout.MaxInlineWords early, and at a test that still has its own roots.
func MergeTests(u *cminor.Unit, m layout.Machine) *cminor.Unit {
	labels := map[cminor.Label]int{}
	return mapFuncs(u, m, reserves, func(r *rewriter, body []cminor.Stmt) {
		(&merger{rewriter: r, atLabel: labels}).statements(body)
	})
}

// unreached is how many words are free where control does not come.
const unreached = math.MaxInt32

type merger struct {
	*rewriter
	// free is how many words are surely free here, and atLabel on the exits so far to each Block.
	free    int
	atLabel map[cminor.Label]int
	// refills counts the places so far at which the heap pointer may get other room.
	refills int
}

// test is one that is kept, and may yet ask for more.
type test struct {
	stmt    *cminor.If
	call    *cminor.Call
	words   int
	refills int
}

func reserves(call *cminor.Call) bool { return call.Target.Sym == layout.ReserveSymbol }

// reservation returns the call in s, if s is what testForRoom makes.
func reservation(s cminor.Stmt) *cminor.Call {
	if s, ok := s.(*cminor.If); ok && len(s.Then) == 1 {
		if call, ok := s.Then[0].(*cminor.Call); ok && reserves(call) {
			return call
		}
	}
	return nil
}

func (m *merger) statements(body []cminor.Stmt) {
	// Control reaches the rest of a list only through its last test.
	var last *test
	for _, s := range body {
		m.at(s)
		call := reservation(s)
		if call == nil {
			m.emit(m.statement(s))
			continue
		}
		words := int(call.Args[0].Int / m.word)
		switch more := words - m.free; {
		case more <= 0:
		case last != nil && last.refills == m.refills && last.words+more <= layout.MaxInlineWords:
			m.ask(last, more)
		default:
			m.refill()
			kept := *call
			last = &test{stmt: &cminor.If{Then: []cminor.Stmt{&kept}, Unlikely: true}, call: &kept, refills: m.refills}
			m.ask(last, max(words, layout.HeapSlack))
			m.record(last.call)
			m.emit(last.stmt)
		}
	}
}

func (m *merger) ask(t *test, more int) {
	t.words, m.free = t.words+more, m.free+more
	t.stmt.Condition, t.call.Args = m.lacksRoom(t.words), []*cminor.Expr{m.constant(int64(t.words) * m.word)}
}

func (m *merger) refill() { m.free, m.refills = 0, m.refills+1 }

// path copies body, which starts with that many words free, and returns how many are at its end.
func (m *merger) path(body []cminor.Stmt, free int) ([]cminor.Stmt, int) {
	m.free = free
	body = m.copyOf(body, m.statements)
	return body, m.free
}

func (m *merger) exit(to cminor.Label) { m.atLabel[to] = min(m.atLabel[to], m.free) }

func (m *merger) statement(s cminor.Stmt) cminor.Stmt {
	before := m.free
	switch s := s.(type) {
	case *cminor.SetShared:
		// Expand sets only the heap pointer, and only to move it down.
		_, bytes := split(s.Value)
		m.free += int(bytes / m.word)
	case *cminor.Call:
		if mayCollect(s) {
			m.refill()
		}
	case *cminor.If:
		then, afterThen := m.path(s.Then, before)
		otherwise, afterElse := m.path(s.Else, before)
		m.free = min(afterThen, afterElse)
		return &cminor.If{Condition: s.Condition, Then: then, Else: otherwise, Unlikely: s.Unlikely}
	case *cminor.Block:
		m.atLabel[s.Label] = unreached
		body, after := m.path(s.Body, before)
		m.free = min(after, m.atLabel[s.Label])
		return &cminor.Block{Label: s.Label, Body: body}
	case *cminor.Loop:
		m.refill()
		body, _ := m.path(s.Body, 0)
		m.free = unreached
		return &cminor.Loop{Label: s.Label, Body: body}
	case *cminor.Try:
		body, afterBody := m.path(s.Body, before)
		m.refill()
		handler, afterHandler := m.path(s.Handler, 0)
		m.free = min(afterBody, afterHandler)
		return &cminor.Try{Body: body, Var: s.Var, Handler: handler}
	case *cminor.Exit:
		m.exit(s.Label)
		m.free = unreached
	case *cminor.Switch:
		m.exit(s.Default)
		for _, c := range s.Cases {
			m.exit(c.Label)
		}
		m.free = unreached
	case *cminor.Return, *cminor.TailCall, *cminor.Raise:
		m.free = unreached
	}
	return s
}
