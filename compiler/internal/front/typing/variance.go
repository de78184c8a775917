package typing

import (
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/types"
)

const (
	signs         = types.Positive | types.Negative
	covariant     = types.Positive | types.Injective
	contravariant = types.Negative | types.Weak | types.Injective
	// whole marks a row among the parameters. What is inside it varies with it.
	whole types.Variance = 1 << 7
)

// compose is the variance of a place that has the variance inner within a place of the variance outer.
func compose(outer, inner types.Variance) types.Variance {
	v := outer & inner & types.Injective
	if outer&types.Positive != 0 {
		v |= inner & signs
	}
	if outer&types.Negative != 0 {
		v |= inner&types.Positive<<1 | inner&types.Negative>>1
	}
	if v&signs != 0 {
		v |= (outer | inner) & types.Weak
	}
	return v
}

// occurrences records with which variance each node occurs.
type occurrences map[*types.Type]types.Variance

func (o occurrences) add(t *types.Type, v types.Variance) {
	if t = t.Repr(); !t.IsGeneric() || v&^o[t] == 0 {
		return
	}
	if o[t] |= v; o[t]&whole != 0 {
		return
	}
	if t.Kind == types.Tags {
		o.addTags(t, v)
		return
	}
	for i, arg := range t.Args {
		switch {
		case t.Kind == types.Package:
			o.add(arg, compose(v, types.Invariant|types.Injective))
		case t.Kind == types.Con:
			o.addArgument(arg, t.Path.Decl(), compose(v, t.Path.Decl().VarianceOf(i)))
		case t.Kind == types.Arrow && i == 0:
			o.add(arg, compose(v, contravariant))
		default:
			o.add(arg, v)
		}
	}
}

// of tells how a parameter occurs. One with a constraint is determined if all its parts are.
func (o occurrences) of(param *types.Type) types.Variance {
	v := o[param.Repr()] &^ whole
	if o.determine(param, map[*types.Type]bool{}) {
		v |= types.Injective
	}
	return v
}

func (o occurrences) determine(t *types.Type, seen map[*types.Type]bool) bool {
	if t = t.Repr(); o[t]&types.Injective != 0 || seen[t] {
		return true
	}
	if t.Kind == types.Con && !t.Path.Decl().Structural() {
		t = types.Expand(t)
	}
	if t.IsVariable() {
		return o[t]&types.Injective != 0
	}
	seen[t] = true
	return !slices.ContainsFunc(t.Args, func(part *types.Type) bool { return !o.determine(part, seen) })
}

// addTags knows that a variant does not determine the argument of a tag that it may lack.
func (o occurrences) addTags(row *types.Type, v types.Variance) {
	for _, e := range row.Entries() {
		for _, t := range e.Types {
			if e.Has(types.Maybe) {
				o.add(t, v&^types.Injective)
			} else {
				o.add(t, v)
			}
		}
	}
}

// addArgument adds an argument of the type d. A constraint of d can take the argument
// apart, and so hold a value of a variable that is only a phantom in it.
func (o occurrences) addArgument(arg *types.Type, d *types.Decl, v types.Variance) {
	o.add(arg, v)
	if v&signs == signs && d.Constrained() {
		for _, variable := range types.Vars(arg) {
			o.add(variable, types.Invariant)
		}
	}
}

func (o occurrences) addFields(fields []*types.Field) {
	for _, f := range fields {
		if f.Mutable {
			o.add(f.Type, types.Invariant|types.Injective)
		}
		o.add(f.Type, covariant)
	}
}

func (o occurrences) addConstructor(k *types.Constructor) {
	if k.Inline != nil {
		o.addFields(k.Inline.Fields)
		return
	}
	for _, arg := range k.Args {
		o.add(arg, covariant)
	}
}

func occurrencesIn(d *types.Decl) occurrences {
	o := occurrences{}
	for _, v := range types.Vars(d.Params...) {
		if v.IsRow() {
			o[v] = whole
		}
	}
	if d.Manifest != nil {
		o.add(d.Manifest, covariant)
	}
	for _, k := range d.Constructors {
		if k.Generalized {
			o.addIndices(k, d.Params)
		} else {
			o.addConstructor(k)
		}
	}
	o.addFields(d.Fields)
	return o
}

// declaredVariance is what the sign of a parameter allows.
func declaredVariance(p ast.TypeParam) types.Variance {
	return [...]types.Variance{
		ast.NoVariance: types.Invariant, ast.Covariant: types.Positive, ast.Contravariant: types.Negative | types.Weak,
	}[p.Variance]
}

// inferVariance sets the variances of a recursive group to the least that fit,
// and checks the signs that are written.
func (c *checker) inferVariance(written []*ast.TypeDecl, decls []*types.Decl) {
	for _, d := range decls {
		d.Variance = make([]types.Variance, len(d.Params))
	}
	users, work := usersOf(decls), make([]int, len(decls))
	for i := range work {
		work[i] = i
	}
	for ; len(work) > 0; work = work[1:] {
		if d := decls[work[0]]; len(d.Params) > 0 && growVariance(written[work[0]].Params, d) {
			work = append(work, users[d.Self.Path]...)
		}
	}
	for i, d := range decls {
		if len(d.Params) > 0 && (d.Kind != types.Abstract || d.Manifest != nil) && !c.outlining {
			checkSigns(written[i].Span, written[i].Params, d.Params, occurrencesIn(d), d.Kind == types.Abstract && !d.PrivateRow())
			c.checkDeducible(written[i], d)
		}
	}
}

// usersOf gives, for each type, the places of the definitions with parameters that mention it.
func usersOf(decls []*types.Decl) map[*types.Path][]int {
	users := map[*types.Path][]int{}
	for i, d := range decls {
		if len(d.Params) == 0 {
			continue
		}
		types.Walk(func(t *types.Type) {
			if known := users[t.Path]; t.Path != nil && (len(known) == 0 || known[len(known)-1] != i) {
				users[t.Path] = append(known, i)
			}
		}, d.Contents()...)
	}
	return users
}

func growVariance(written []ast.TypeParam, d *types.Decl) (changed bool) {
	o, constrained := occurrencesIn(d), d.Constrained()
	hidden := d.Manifest == nil && (d.Kind == types.Abstract || d.Kind == types.Extensible)
	for i, param := range d.Params {
		v := o.of(param)
		if hidden || d.Private || constrained && !standsAlone(d.Params, i) {
			v |= declaredVariance(written[i])
		}
		if d.Kind != types.Abstract || (hidden || d.PrivateRow()) && written[i].Injective {
			v |= types.Injective
		}
		changed = changed || v&^d.Variance[i] != 0
		d.Variance[i] |= v
	}
	return changed
}

// standsAlone reports whether one of the types is a variable that is in no other.
func standsAlone(ts []*types.Type, i int) bool {
	return ts[i].Repr().Kind == types.Var && !slices.Contains(types.Vars(slices.Concat(ts[:i], ts[i+1:])...), ts[i].Repr())
}

func checkSigns(at diag.Span, written []ast.TypeParam, params []*types.Type, o occurrences, abbreviation bool) {
	for i, p := range written {
		got, want := o.of(params[i]), declaredVariance(p)
		if got&signs&^want != 0 {
			failVariance(at, i, varianceNames[want&signs], varianceNames[got&signs])
		}
		if abbreviation && p.Injective && got&types.Injective == 0 {
			failVariance(at, i, "injective", "not")
		}
	}
}

var varianceNames = [...]string{"unrestricted", types.Positive: "covariant", types.Negative: "contravariant", signs: "invariant"}

func failVariance(at diag.Span, i int, want, got string) {
	fail(at, "In this definition, expected parameter variances are not satisfied.\nType parameter %d was expected to be %s, but it is %s.", i+1, want, got)
}
