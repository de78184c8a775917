package types

import (
	"slices"
	"strings"
)

// Item writes the declaration of an item, in one line unless it holds a signature.
func Item(item *Path) string { return itemAt(item, "") }

func itemAt(item *Path, indent string) string {
	p := &Printer{Weak: true}
	switch item.Space {
	case ValueName:
		v := item.Value()
		text := ValueSyntax(item.Name) + " : " + p.Type(v.Type)
		if v.Primitive != "" {
			return "external " + text + ` = "` + v.Primitive + `"`
		}
		return "val " + text
	case TypeName:
		return "type " + p.decl(item.Name, item.Decl())
	case ExtensionName:
		return p.extension(item.Extension())
	case ClassName, ClassTypeName:
		return p.class(item)
	case ModuleName:
		if m := item.ModuleType(); m.Kind == Alias {
			return "module " + item.Name + " = " + PathName(m.Path)
		}
		return "module " + item.Name + " : " + moduleTypeAt(item.ModuleType(), indent)
	default:
		if item.ModuleType().Kind == Opaque {
			return "module type " + item.Name
		}
		return "module type " + item.Name + " = " + moduleTypeAt(item.ModuleType(), indent)
	}
}

// ValueSyntax puts an operator's name in parentheses.
func ValueSyntax(name string) string {
	keywords := []string{"mod", "land", "lor", "lxor", "lsl", "lsr", "asr", "or"}
	if strings.ContainsAny(name, "!$%&*+-./:<=>?@^|~#") || slices.Contains(keywords, name) {
		return "( " + name + " )"
	}
	return name
}

func (p *Printer) head(name string, params []string) string {
	switch len(params) {
	case 0:
		return name
	case 1:
		return params[0] + " " + name
	default:
		return "(" + strings.Join(params, ", ") + ") " + name
	}
}

func (p *Printer) decl(name string, d *Decl) string {
	var params []string
	var constraints string
	for i, param := range d.Params {
		variable := param.Repr()
		if variable.Kind != Var || slices.ContainsFunc(d.Params[:i], func(t *Type) bool { return t.Repr() == variable }) {
			variable = NewVar(Generic)
			constraints += " constraint " + p.Type(variable) + " = " + p.Type(param)
		}
		mark := ""
		if d.Kind == Abstract && !d.Abbreviates() {
			mark = varianceMark(d.VarianceOf(i))
		}
		params = append(params, mark+p.Type(variable))
	}
	text := p.head(name, params)
	if d.Abbreviates() {
		text += " = " + p.Type(d.Manifest)
	}
	if body := p.body(d); body != "" && d.Private {
		text += " = private " + body
	} else if body != "" {
		text += " = " + body
	}
	text += constraints + [...]string{On64Bits: " [@@immediate64]", Always: " [@@immediate]"}[d.Immediate]
	if d.Unboxed {
		text += " [@@unboxed]"
	}
	return text
}

func (p *Printer) class(item *Path) string {
	d, text, sign := item.Decl(), "class ", " : "
	if item.Space == ClassTypeName {
		text, sign = "class type ", " = "
	}
	if d.Virtual {
		text += "virtual "
	}
	var params []string
	for _, param := range d.Params {
		params = append(params, p.Type(param))
	}
	if params != nil {
		text += "[" + strings.Join(params, ", ") + "] "
	}
	return text + item.Name + sign + p.Type(d.Manifest)
}

func varianceMark(v Variance) string {
	mark := map[Variance]string{Positive: "+", Negative: "-"}[v&(Positive|Negative)]
	if v&Injective != 0 {
		mark += "!"
	}
	return mark
}

func (p *Printer) body(d *Decl) string {
	switch {
	case d.Kind == Extensible:
		return ".."
	case d.Kind == Record:
		return p.fields(d.Fields)
	case d.Kind == Variant && len(d.Constructors) == 0:
		return "|"
	case d.Kind == Variant:
		var cases []string
		for _, c := range d.Constructors {
			cases = append(cases, p.constructor(c))
		}
		return strings.Join(cases, " | ")
	case d.Manifest != nil && d.Private:
		return p.Type(d.Manifest)
	default:
		return ""
	}
}

func (p *Printer) fields(fields []*Field) string {
	var b strings.Builder
	b.WriteString("{ ")
	for _, f := range fields {
		if f.Mutable {
			b.WriteString("mutable ")
		}
		b.WriteString(f.Name + " : " + p.Type(f.Type) + "; ")
	}
	return b.String() + "}"
}

func (p *Printer) constructor(c *Constructor) string {
	name := c.Name
	if name == "::" {
		name = "(::)"
	}
	var args []string
	for _, arg := range c.Args {
		if c.Inline != nil {
			args = append(args, p.fields(c.Inline.Fields))
		} else {
			args = append(args, p.at(inProduct, arg))
		}
	}
	switch {
	case c.Generalized && len(args) == 0:
		return name + " : " + p.Type(c.Result)
	case c.Generalized:
		return name + " : " + strings.Join(args, " * ") + " -> " + p.at(inProduct, c.Result)
	case len(args) == 0:
		return name
	default:
		return name + " of " + strings.Join(args, " * ")
	}
}

func (p *Printer) extension(c *Constructor) string {
	switch {
	case c.Result.Is(Exn) && !c.Private:
		return "exception " + p.constructor(c)
	case c.Private:
		return "type " + p.Type(c.Result) + " += private " + p.constructor(c)
	default:
		return "type " + p.Type(c.Result) + " += " + p.constructor(c)
	}
}

func (m *ModuleType) String() string { return moduleTypeAt(m, "") }

func moduleTypeAt(m *ModuleType, indent string) string {
	switch m.Kind {
	case Structure:
		var b strings.Builder
		b.WriteString("sig\n")
		for _, item := range m.Signature.Items() {
			b.WriteString(indent + "  " + itemAt(item, indent+"  ") + "\n")
		}
		return b.String() + indent + "end"
	case Functor:
		param := ""
		if m.Param != nil {
			param = m.Param.Name + " : " + moduleTypeAt(m.Param.ModuleType(), indent)
		}
		return "functor (" + param + ") -> " + moduleTypeAt(m.Result, indent)
	case Named:
		return PathName(m.Path)
	case Alias:
		return "(module " + PathName(m.Path) + ")"
	default:
		return "<abstract>"
	}
}
