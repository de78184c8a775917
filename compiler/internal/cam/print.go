package cam

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"

	"rules_ml/compiler/internal/ir/naming"

	"rules_ml/compiler/internal/ir/prim"
)

var opNames = [...]string{
	Fst: "fst", Snd: "snd", Quote: "quote", Push: "push", Swap: "swap", Cons: "cons", Cur: "cur", App: "app",
	Return: "return", Branch: "branch", Rplac: "rplac", Apply: "apply", Pop: "pop", Pack: "pack", Select: "select",
	Global: "global", Try: "try", Untrap: "untrap", Join: "join", Loop: "loop", Jump: "jump",
}

func (op Op) String() string { return opNames[op] }

// head spells i without its bodies.
func (i *Instruction) head() string {
	switch {
	case i.Op == Fst && i.N > 1:
		return "fst^" + strconv.Itoa(i.N)
	case i.Op == Quote:
		return "quote " + cmp.Or(i.Name, i.Const.String())
	case i.Op == Global:
		return "global " + i.Name
	case i.Op == Pack:
		return fmt.Sprintf("pack %s/%d", cmp.Or(i.Name, strconv.Itoa(i.N)), i.Count)
	case i.Op == Apply && i.Prim.Info().Imm != prim.NoImm:
		return fmt.Sprintf("%s[%d]", i.Prim, i.N)
	case i.Op == Apply:
		return i.Prim.String()
	case i.Op == Join || i.Op == Loop || i.Op == Jump:
		return fmt.Sprintf("%s[%d]", i.Op, i.N)
	default:
		return i.Op.String()
	}
}

// key spells what stands before a body of i.
func (i *Instruction) key(body int) string {
	switch {
	case i.Op != Select:
		return ""
	case body == len(i.Keys):
		return "_: "
	case i.Keys[body].Name != "":
		return i.Keys[body].Name + ": "
	case i.Keys[body].Block:
		return fmt.Sprintf("tag %d: ", i.Keys[body].N)
	default:
		return fmt.Sprintf("%d: ", i.Keys[body].N)
	}
}

// Abridge spells c on one line, and says whether that is all of it. It adds no
// instruction once the text has that many bytes.
func (c Code) Abridge(bytes int) (text string, whole bool) {
	var out strings.Builder
	whole = c.spell(&out, bytes)
	return out.String(), whole
}

func (c Code) spell(out *strings.Builder, bytes int) bool {
	for k := range c {
		if k > 0 {
			out.WriteString("; ")
		}
		if out.Len() >= bytes {
			out.WriteString("…")
			return false
		}
		i, separator := &c[k], "("
		out.WriteString(i.head())
		for n, body := range i.Bodies {
			out.WriteString(separator + i.key(n))
			if separator = ", "; !body.spell(out, bytes) {
				out.WriteString(")")
				return false
			}
		}
		if len(i.Bodies) > 0 {
			out.WriteString(")")
		}
	}
	return true
}

const (
	lineBytes = 72
	// maxIndent keeps the text of deep code linear in its size.
	maxIndent = 40
)

// Print writes u for people to read.
func Print(w io.Writer, u *Unit) error {
	text := []string{"unit " + u.Name}
	for _, d := range u.Defs {
		text = append(text, d.String())
	}
	_, err := io.WriteString(w, strings.Join(text, "\n\n")+"\n")
	return err
}

// String lays out d on as many lines as it needs.
func (d Def) String() string {
	p := &printer{}
	if d.Early {
		p.WriteString("early ")
	}
	p.WriteString("def " + d.Name)
	if d.Label != "" && !naming.EndsIn(d.Name, d.Label) {
		p.WriteString(" (* " + d.Label + " *)")
	}
	p.WriteString(" =")
	p.code("", d.Code, 1)
	return p.String()
}

type printer struct {
	strings.Builder
	// lineStart is where the last line's text starts, after its indentation.
	lineStart int
}

func (p *printer) line(depth int) {
	p.WriteString("\n" + strings.Repeat("  ", min(depth, maxIndent)))
	p.lineStart = p.Len()
}

// code starts a line, and fills lines. An instruction too long for one has each body on lines of its own.
func (p *printer) code(prefix string, code Code, depth int) {
	p.line(depth)
	p.WriteString(prefix)
	for k := range code {
		i := &code[k]
		text, whole := code[k : k+1].Abridge(lineBytes)
		if !whole {
			text = i.head()
		}
		switch {
		case k == 0:
		case p.Len()-p.lineStart+len(text) > lineBytes:
			p.WriteString(";")
			p.line(depth)
		default:
			p.WriteString("; ")
		}
		p.WriteString(text)
		if !whole {
			p.bodies(i, depth)
		}
	}
}

func (p *printer) bodies(i *Instruction, depth int) {
	separator := "("
	for n, body := range i.Bodies {
		p.WriteString(separator)
		p.code(i.key(n), body, depth+1)
		separator = ","
	}
	p.line(depth)
	p.WriteString(")")
}
