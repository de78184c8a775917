package codec

import (
	"slices"

	"rules_ml/compiler/internal/envelope"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/proto/pb"
)

// EncodeCminor gives the file of u, without its variables' names.
func EncodeCminor(u *cminor.Unit) ([]byte, error) {
	e := &cminorEncoder{out: &pb.Cminor{}}
	e.out.Name = e.strings.add(u.Name)
	e.placed = slices.ContainsFunc(u.Funcs, func(f *cminor.Func) bool { return len(f.Places) > 0 })
	for _, f := range u.Funcs {
		e.function(f)
	}
	for _, d := range u.Data {
		e.data(d)
	}
	e.out.Strings = e.strings.list
	return envelope.Seal(string(Cminor), e.out)
}

type cminorEncoder struct {
	strings   stringTable
	out       *pb.Cminor
	lastRoots []cminor.Var
	// placed is set if any statement has a place. places is of the current function.
	placed bool
	places map[cminor.Stmt]cminor.Place
}

func (e *cminorEncoder) function(f *cminor.Func) {
	m := &pb.Cminor_Function{
		Name: e.strings.add(f.Name), Exported: f.Exported, Parameters: uint32(f.Params),
		ResultTypes: widen(f.Results), StackBytes: uint32(f.StackBytes),
	}
	for _, v := range f.Vars {
		m.VariableTypes = append(m.VariableTypes, uint32(v.Type))
	}
	e.out.Functions = append(e.out.Functions, m)
	e.places = f.Places
	e.statements(f.Body)
}

func (e *cminorEncoder) data(d *cminor.Data) {
	m := &pb.Cminor_Data{Name: e.strings.add(d.Name), Exported: d.Exported, Section: uint32(d.Section), Header: uint32(len(d.Header))}
	for _, item := range slices.Concat(d.Header, d.Items) {
		m.Kinds = append(m.Kinds, uint32(item.Kind))
		m.Values = append(m.Values, item.Int)
		m.Texts = append(m.Texts, e.strings.add(item.Text))
	}
	e.out.Data = append(e.out.Data, m)
}

func (e *cminorEncoder) form(f pb.Cminor_Statement) { e.out.Statements = append(e.out.Statements, f) }
func (e *cminorEncoder) count(n int)                { e.out.Counts = append(e.out.Counts, uint32(n)) }
func (e *cminorEncoder) flag(b bool)                { e.count(int(bit(b, int32(1)))) }
func (e *cminorEncoder) number(n ...int64)          { e.out.Numbers = append(e.out.Numbers, n...) }

func (e *cminorEncoder) statements(list []cminor.Stmt) {
	e.count(len(list))
	for _, s := range list {
		if e.statement(s); e.placed {
			e.out.Files, e.out.Lines = append(e.out.Files, e.strings.add(e.places[s].File)), append(e.out.Lines, uint32(e.places[s].Line))
		}
	}
}

func (e *cminorEncoder) statement(s cminor.Stmt) {
	switch s := s.(type) {
	case *cminor.Assign:
		e.form(pb.Cminor_ASSIGN)
		e.number(int64(s.Var))
		e.expression(s.Value)
	case *cminor.SetShared:
		e.form(pb.Cminor_SET_SHARED)
		e.count(int(s.Register))
		e.expression(s.Value)
	case *cminor.Store:
		e.form(pb.Cminor_STORE)
		e.count(int(s.Chunk))
		e.expression(s.Address)
		e.expression(s.Value)
	case *cminor.Call:
		e.call(s)
	case *cminor.TailCall:
		e.form(pb.Cminor_TAIL_CALL)
		e.expression(s.Target)
		e.expressions(s.Args)
	case *cminor.Return:
		e.form(pb.Cminor_RETURN)
		e.expressions(s.Values)
	case *cminor.Raise:
		e.form(pb.Cminor_RAISE)
		e.expression(s.Value)
	default:
		e.control(s)
	}
}

func (e *cminorEncoder) control(s cminor.Stmt) {
	switch s := s.(type) {
	case *cminor.Try:
		e.form(pb.Cminor_TRY)
		e.statements(s.Body)
		e.number(int64(s.Var))
		e.statements(s.Handler)
	case *cminor.If:
		e.form(pb.Cminor_IF)
		e.flag(s.Unlikely)
		e.expression(s.Condition)
		e.statements(s.Then)
		e.statements(s.Else)
	case *cminor.Switch:
		e.form(pb.Cminor_SWITCH)
		e.expression(s.Value)
		e.count(len(s.Cases))
		for _, c := range s.Cases {
			e.number(c.Low, c.High, int64(c.Label))
		}
		e.number(int64(s.Default))
	case *cminor.Block:
		e.form(pb.Cminor_BLOCK)
		e.number(int64(s.Label))
		e.statements(s.Body)
	case *cminor.Loop:
		e.form(pb.Cminor_LOOP)
		e.number(int64(s.Label))
		e.statements(s.Body)
	case *cminor.Exit:
		e.form(pb.Cminor_EXIT)
		e.number(int64(s.Label))
	}
}

func (e *cminorEncoder) call(s *cminor.Call) {
	e.form(pb.Cminor_CALL)
	e.flag(s.Rare)
	e.variables(s.Results)
	e.expression(s.Target)
	e.expressions(s.Args)
	prefix, suffix := overlap(e.lastRoots, s.Roots)
	e.count(prefix)
	e.count(suffix)
	e.variables(s.Roots[prefix : len(s.Roots)-suffix])
	if len(s.Roots) > 0 {
		e.lastRoots = s.Roots
	}
}

func (e *cminorEncoder) variables(list []cminor.Var) {
	e.count(len(list))
	for _, v := range list {
		e.number(int64(v))
	}
}

func (e *cminorEncoder) expressions(list []*cminor.Expr) {
	e.count(len(list))
	for _, x := range list {
		e.expression(x)
	}
}

func (e *cminorEncoder) expression(x *cminor.Expr) {
	shape := bit(len(x.Args) > 0, pb.Cminor_OPERANDS) | bit(x.Var != 0, pb.Cminor_VARIABLE) |
		bit(x.Int != 0, pb.Cminor_INTEGER) | bit(x.Sym != "", pb.Cminor_SYMBOL) |
		bit(x.Chunk != 0, pb.Cminor_CHUNK) | bit(x.Register != 0, pb.Cminor_REGISTER) | bit(x.Promise != 0, pb.Cminor_PROMISE)
	e.out.Operators = append(e.out.Operators, uint32(x.Op))
	e.count(int(shape))
	if has(shape, pb.Cminor_VARIABLE) {
		e.number(int64(x.Var))
	}
	if has(shape, pb.Cminor_INTEGER) {
		e.number(x.Int)
	}
	if has(shape, pb.Cminor_SYMBOL) {
		e.out.Names = append(e.out.Names, e.strings.add(x.Sym))
	}
	if has(shape, pb.Cminor_CHUNK) {
		e.count(int(x.Chunk))
	}
	if has(shape, pb.Cminor_REGISTER) {
		e.count(int(x.Register))
	}
	if has(shape, pb.Cminor_PROMISE) {
		e.count(int(x.Promise))
	}
	if has(shape, pb.Cminor_OPERANDS) {
		e.expressions(x.Args)
	}
}
