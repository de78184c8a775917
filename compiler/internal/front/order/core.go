package order

import "rules_ml/compiler/internal/front/ast"

// coreItem walks an item that binds no module.
func (w *walker) coreItem(item ast.Item) {
	switch item := item.(type) {
	case *ast.Eval:
		w.expr(item.Expr)
	case *ast.Values:
		w.bindings(item.Bindings...)
		w.unpacked = nil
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
	case *ast.Classes:
		for _, d := range item.Decls {
			w.expr(d.Expr)
			w.types(d.Type)
		}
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
		w.types(d.Result)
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
		default:
			w.structuralType(t)
		}
	}
}

func (w *walker) structuralType(t ast.Type) {
	switch t := t.(type) {
	case *ast.VariantType:
		for _, tag := range t.Tags {
			w.types(tag.Inherit)
			w.types(tag.Args...)
		}
	case *ast.ObjectType:
		for _, m := range t.Methods {
			w.types(m.Type)
		}
	case *ast.SubclassType:
		w.types(t.Args...)
		w.qualified(t.Path)
	case *ast.ClassName:
		w.types(t.Args...)
		w.qualified(t.Path)
	case *ast.ClassSignature:
		w.types(t.Self)
		w.members(t.Members)
	case *ast.PackageType:
		w.packageType(t)
	case *ast.OpenType:
		w.enter()
		w.scope().include(w.modulePath(t.Module, false))
		w.types(t.Type)
		w.leave()
	}
}

func (w *walker) packageType(t *ast.PackageType) *shape {
	for _, c := range t.Constraints {
		w.constraint(c)
	}
	return w.moduleTypePath(t.Path)
}

func (w *walker) members(members []*ast.Member) {
	for _, m := range members {
		w.types(m.Type, m.Other)
		w.expr(m.Expr)
	}
}

// unpacking walks what is in the scope of the modules that the patterns just walked bind.
// It is cheap where they bind none.
func (w *walker) unpacking(inside func()) {
	unpacked := w.unpacked
	if w.unpacked = nil; unpacked != nil {
		w.enter()
		defer w.leave()
		w.scope().include(unpacked)
	}
	inside()
}

// under returns a body for the caller to walk, or walks it if the patterns before it bind modules.
func (w *walker) under(body ast.Expr) ast.Expr {
	if w.unpacked == nil {
		return body
	}
	w.unpacking(func() { w.expr(body) })
	return nil
}

func (w *walker) unpack(name string, s *shape) {
	if w.unpacked == nil {
		w.unpacked = newShape()
	}
	w.unpacked.modules[name] = s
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
			if m, is := p.Pattern.(*ast.ModulePattern); is {
				w.unpack(m.Name.Text, w.packageShape(p.Type))
			}
		case *ast.ModulePattern:
			w.unpack(p.Name.Text, &shape{})
		case *ast.TagPattern:
			w.patterns(p.Arg)
		case *ast.TypePattern:
			w.qualified(p.Path)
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

func (w *walker) packageShape(t ast.Type) *shape {
	if pkg, is := t.(*ast.PackageType); is {
		return w.packageType(pkg)
	}
	return &shape{}
}

// bindings leaves the modules that the patterns bind for the body that follows.
func (w *walker) bindings(bindings ...ast.Binding) {
	var unpacked *shape
	for _, b := range bindings {
		w.unpacked = unpacked
		w.patterns(b.Pattern)
		unpacked, w.unpacked = w.unpacked, nil
		w.expr(b.Expr)
	}
	w.unpacked = unpacked
}

func (w *walker) cases(cases []ast.Case) {
	for _, c := range cases {
		w.patterns(c.Pattern)
		w.unpacking(func() { w.exprs(c.Guard, c.Body) })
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
		return w.under(e.Body)
	case *ast.LetOp:
		bindings := make([]ast.Binding, len(e.Bindings))
		for i, b := range e.Bindings {
			bindings[i] = b.Binding
		}
		w.bindings(bindings...)
		return w.under(e.Body)
	case *ast.LetItem:
		w.enter()
		w.item(e.Item)
		w.expr(e.Body)
		w.leave()
	case *ast.Fun:
		w.bindings(ast.Binding{Pattern: e.Param, Expr: e.Default})
		return w.under(e.Body)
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
	case *ast.Tag:
		return e.Arg
	case *ast.ConstructorOf:
		w.qualified(e.Constructor)
	case *ast.Pack:
		w.module(e.Module)
	default:
		return w.objectExpr(e)
	}
	return nil
}

// objectExpr is allButLast for the forms of objects and classes.
func (w *walker) objectExpr(e ast.Expr) ast.Expr {
	switch e := e.(type) {
	case *ast.Send:
		return e.Object
	case *ast.New:
		w.qualified(e.Class)
	case *ast.SetVariable:
		return e.Value
	case *ast.Override:
		for _, f := range e.Fields {
			w.expr(f.Expr)
		}
	case *ast.Object:
		w.patterns(e.Self)
		w.members(e.Members)
	case *ast.ClassName:
		w.types(e)
	case *ast.ClassConstraint:
		w.types(e.Type)
		return e.Class
	}
	return nil
}
