package lower

import (
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

func (b *builder) conditional(t *term.Term, d destination) {
	condition := b.condition(t.Args[0])
	then := b.nested(func() { b.term(t.Args[1], d) })
	otherwise := b.nested(func() { b.term(t.Args[2], d) })
	b.emit(&cminor.If{Condition: condition, Then: then, Else: otherwise})
}

// meeting emits paths that each end by calling leave.
func (b *builder) meeting(d destination, paths func(leave func())) {
	if d.tail {
		paths(func() {})
		return
	}
	end := b.newLabel()
	b.block(end, func() { paths(func() { b.emit(&cminor.Exit{Label: end}) }) })
}

func (b *builder) join(t *term.Term, d destination) {
	to := target{b.newLabel(), t.Vars}
	b.targets[t.Label()] = to
	b.meeting(d, func(leave func()) {
		b.block(to.label, func() {
			b.term(t.Args[0], d)
			leave()
		})
		// If nothing jumps to the handler, its variables have yet to be made.
		b.into(t.Vars)
		b.term(t.Last(), d)
	})
}

func (b *builder) loop(t *term.Term, d destination) {
	to := target{b.newLabel(), t.Vars}
	b.targets[t.Label()] = to
	vars := b.into(t.Vars)
	b.finish(vars, b.atoms(t.Args[:len(t.Vars)], vars.kinds))
	b.meeting(d, func(leave func()) {
		b.emit(&cminor.Loop{Label: to.label, Body: b.nested(func() {
			b.term(t.Last(), d)
			leave()
		})})
	})
}

func (b *builder) jump(to target, args []*term.Term) {
	vars := b.into(to.vars)
	b.assign(vars.vars, b.atoms(args, vars.kinds))
	b.emit(&cminor.Exit{Label: to.label})
}

func (b *builder) try(t *term.Term, d destination) {
	b.tries++
	body := b.nested(func() { b.term(t.Args[0], d) })
	b.tries--
	exn := b.into(t.Vars).vars[0]
	b.emit(&cminor.Try{Body: body, Var: exn, Handler: b.nested(func() { b.term(t.Last(), d) })})
}

// dispatch lowers a Switch: the tests come first, inside a block for each arm.
func (b *builder) dispatch(t *term.Term, d destination) {
	arms := t.Args[1:]
	labels, own := make([]cminor.Label, len(arms)), make([]bool, len(arms))
	for i, arm := range arms {
		if own[i] = arm.Op != term.Jump || len(arm.Args) > 0; own[i] {
			labels[i] = b.newLabel()
		} else {
			labels[i] = b.targets[arm.Label()].label
		}
	}
	b.meeting(d, func(leave func()) {
		// upTo emits the tests and the first n arms.
		var upTo func(n int)
		upTo = func(n int) {
			for n > 0 && !own[n-1] {
				n--
			}
			if n == 0 {
				b.tests(t, labels)
				return
			}
			b.block(labels[n-1], func() { upTo(n - 1) })
			b.term(arms[n-1], d)
			leave()
		}
		upTo(len(arms))
	})
}

// tests exits to the label of the arm that the subject of t picks.
func (b *builder) tests(t *term.Term, labels []cminor.Label) {
	keys := t.Cases
	otherwise := cminor.NoLabel
	if t.Default() != nil {
		otherwise = labels[len(labels)-1]
	}
	ints := newTable(keys.Ints, labels, int64(keys.IntRange), otherwise)
	tagKeys := make([]int64, len(keys.Tags))
	for i, tag := range keys.Tags {
		tagKeys[i] = int64(tag)
	}
	tags := newTable(tagKeys, labels[len(keys.Ints):], int64(keys.TagRange), otherwise)
	subject := b.value(t.Args[0])
	switch {
	case keys.IntRange == 0 && keys.TagRange == 0:
		// The type is empty, so only Obj.magic leads here.
		b.emit(&cminor.Raise{Value: symbol(layout.BoundErrorSymbol)})
	case keys.TagRange == 0:
		b.onInt(subject, ints)
	case keys.IntRange == 0:
		b.onTag(subject, tags, keys.TagRange)
	case len(keys.Tags) == 0:
		// No block is equal to an int.
		subject = b.hold(subject)
		if ints.otherwise = otherwise; len(ints.cases) != 1 || ints.cases[0].Low != ints.cases[0].High {
			b.when(b.binary(cminor.Eq, b.isInt(subject), b.constant(0)), func() { b.emit(&cminor.Exit{Label: otherwise}) })
		}
		b.onInt(subject, ints)
	default:
		subject = b.hold(subject)
		immediate := b.isInt(subject)
		if keys.IntRange == 1 {
			// This test also tells the back end what the subject is.
			immediate = b.binary(cminor.Eq, subject, b.tagged(0))
		}
		b.when(immediate, func() { b.onInt(subject, ints) })
		b.onTag(subject, tags, keys.TagRange)
	}
}

// table sends ranges of keys to labels.
type table struct {
	cases     []cminor.Case
	otherwise cminor.Label
}

func newTable(keys []int64, labels []cminor.Label, keyRange int64, otherwise cminor.Label) table {
	t := table{otherwise: otherwise}
	if int64(len(keys)) == keyRange {
		t.otherwise = cminor.NoLabel
	}
	for i, key := range keys {
		if n := len(t.cases) - 1; n >= 0 && t.cases[n].High == key-1 && t.cases[n].Label == labels[i] {
			t.cases[n].High = key
		} else {
			t.cases = append(t.cases, cminor.Case{Low: key, High: key, Label: labels[i]})
		}
	}
	return t
}

func (b *builder) exitBy(value *cminor.Expr, t table) {
	switch {
	case len(t.cases) == 0:
		b.emit(&cminor.Exit{Label: t.otherwise})
	case len(t.cases) == 1 && t.otherwise == cminor.NoLabel:
		b.emit(&cminor.Exit{Label: t.cases[0].Label})
	default:
		b.emit(&cminor.Switch{Value: value, Cases: t.cases, Default: t.otherwise})
	}
}

// maxCompared is the number of cases up to which the back end compares, and so
// has no use for dense keys.
const maxCompared = 3

func (b *builder) onInt(subject *cminor.Expr, t table) {
	if _, small := b.smallUntagged(subject); small || len(t.cases) > maxCompared {
		b.exitBy(b.untag(subject), t)
		return
	}
	for i, c := range t.cases {
		t.cases[i].Low, t.cases[i].High = 2*c.Low+1, 2*c.High+1
	}
	b.exitBy(subject, t)
}

func (b *builder) onTag(block *cminor.Expr, t table, tagRange int) {
	if tagRange <= layout.WideTag {
		b.exitBy(b.tagOf(block), t)
		return
	}
	block = b.hold(block)
	number := b.copy(b.tagOf(block))
	b.when(b.binary(cminor.Eq, number, b.constant(layout.WideTag)), func() {
		last := b.add(b.add(block, b.bytesOf(block)), b.constant(-b.word))
		b.emit(&cminor.Assign{Var: number.Var, Value: b.untag(load(cminor.WordChunk, last))})
	})
	b.exitBy(number, t)
}
