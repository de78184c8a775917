package order

import "rules_ml/compiler/internal/front/ast"

// coreItem walks an item that binds no module.
func (w *walker) coreItem(item ast.Item) {
	switch item := item.(type) {
	case *ast.Eval:
		w.expr(item.Expr)
	case *ast.Values:
		w.bindings(item.Bindings...)
	case *ast.ValueDecl:
		w.types(item.Type)
	case *ast.Types:
		for _, d := range item.Decls {
			w.typeDecl(d)
		}
	case *ast.TypeExtension:
		w.qualified(item.Path)
		w.constructors(item.Constructors...)
	case *ast.Exception:
		w.constructors(item.Constructor)
	}
}

func (w *walker) typeDecl(d *ast.TypeDecl) {
	w.types(d.Manifest)
	w.constructors(d.Constructors...)
	w.fields(d.Fields)
	for _, c := range d.Constraints {
		w.types(c.Left, c.Right)
	}
}

func (w *walker) constructors(decls ...*ast.ConstructorDecl) {
	for _, d := range decls {
		w.types(d.Args...)
		w.fields(d.Fields)
		w.qualified(d.Rebind)
	}
}

func (w *walker) fields(decls []*ast.FieldDecl) {
	for _, d := range decls {
		w.types(d.Type)
	}
}

func (w *walker) types(types ...ast.Type) {
	for _, t := range types {
		switch t := t.(type) {
		case *ast.ArrowType:
			w.types(t.Param, t.Result)
		case *ast.TupleType:
			w.types(t.Parts...)
		case *ast.NamedType:
			w.types(t.Args...)
			w.qualified(t.Path)
		case *ast.AliasType:
			w.types(t.Type)
		case *ast.PolyType:
			w.types(t.Body)
		}
	}
}

func (w *walker) patterns(patterns ...ast.Pattern) {
	for _, p := range patterns {
		switch p := p.(type) {
		case *ast.AliasPattern:
			w.patterns(p.Pattern)
		case *ast.TuplePattern:
			w.patterns(p.Parts...)
		case *ast.ConstructPattern:
			w.qualified(p.Constructor)
			w.patterns(p.Arg)
		case *ast.RecordPattern:
			for _, f := range p.Fields {
				w.qualified(f.Field)
				w.patterns(f.Pattern)
			}
		case *ast.ArrayPattern:
			w.patterns(p.Elements...)
		case *ast.OrPattern:
			w.patterns(p.Left, p.Right)
		case *ast.ConstraintPattern:
			w.patterns(p.Pattern)
			w.types(p.Type)
		case *ast.LazyPattern:
			w.patterns(p.Pattern)
		case *ast.ExceptionPattern:
			w.patterns(p.Pattern)
		case *ast.OpenPattern:
			w.enter()
			w.scope().include(w.modulePath(p.Module, false))
			w.patterns(p.Pattern)
			w.leave()
		}
	}
}

func (w *walker) bindings(bindings ...ast.Binding) {
	for _, b := range bindings {
		w.patterns(b.Pattern)
		w.expr(b.Expr)
	}
}

func (w *walker) cases(cases []ast.Case) {
	for _, c := range cases {
		w.patterns(c.Pattern)
		w.exprs(c.Guard, c.Body)
	}
}

// expr loops on the last part of e, so that a long list or sequence takes no stack.
func (w *walker) expr(e ast.Expr) {
	for e != nil {
		e = w.allButLast(e)
	}
}

func (w *walker) exprs(exprs ...ast.Expr) {
	for _, e := range exprs {
		w.expr(e)
	}
}

// allButLast walks e, but for a last part, which it returns. That may be nil.
func (w *walker) allButLast(e ast.Expr) ast.Expr {
	switch e := e.(type) {
	case *ast.Ident:
		w.qualified(e.Path)
	case *ast.Let:
		w.bindings(e.Bindings...)
		return e.Body
	case *ast.LetOp:
		for _, b := range e.Bindings {
			w.bindings(b.Binding)
		}
		return e.Body
	case *ast.LetItem:
		w.enter()
		w.item(e.Item)
		w.expr(e.Body)
		w.leave()
	case *ast.Fun:
		w.patterns(e.Param)
		w.expr(e.Default)
		return e.Body
	case *ast.Function:
		w.cases(e.Cases)
	case *ast.NewType:
		return e.Body
	case *ast.Apply:
		w.expr(e.Func)
		for _, a := range e.Args {
			w.expr(a.Expr)
		}
	case *ast.Match:
		w.expr(e.Subject)
		w.cases(e.Cases)
	case *ast.Try:
		w.expr(e.Body)
		w.cases(e.Cases)
	case *ast.Tuple:
		w.exprs(e.Parts[:len(e.Parts)-1]...)
		return e.Parts[len(e.Parts)-1]
	case *ast.Construct:
		w.qualified(e.Constructor)
		return e.Arg
	case *ast.Record:
		w.expr(e.With)
		for _, f := range e.Fields {
			w.qualified(f.Field)
			w.expr(f.Expr)
		}
	case *ast.GetField:
		w.qualified(e.Field)
		return e.Record
	case *ast.SetField:
		w.qualified(e.Field)
		w.exprs(e.Record, e.Value)
	case *ast.Array:
		w.exprs(e.Elements...)
	case *ast.If:
		w.exprs(e.Cond, e.Then)
		return e.Else
	case *ast.Sequence:
		w.expr(e.First)
		return e.Second
	case *ast.While:
		w.exprs(e.Cond, e.Body)
	case *ast.For:
		w.exprs(e.From, e.To, e.Body)
	case *ast.Constraint:
		w.types(e.Type)
		return e.Expr
	case *ast.Coerce:
		w.types(e.From, e.To)
		return e.Expr
	case *ast.Assert:
		return e.Cond
	case *ast.Lazy:
		return e.Body
	}
	return nil
}
