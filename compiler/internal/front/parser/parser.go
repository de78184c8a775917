// Package parser reads OCaml source files by recursive descent:
//
//	let f x = x + 1   ⇒   Values{f = Fun{x, Apply{(+), [x, 1]}}}
//
// It stops at the first error. The parts of the language that the compiler lacks
// are recognised by their first token, and refused by name.
package parser

import (
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/lexer"
	"rules_ml/compiler/internal/front/source"
)

// MaxNesting bounds the depth of the tree, on which every later pass recurses.
// Each element of a list literal, and each step of a sequence, is one level.
const MaxNesting = 500_000

// Parse reads the file at path, whose content is data. It is an interface if
// path ends in ".mli". The error is a *diag.Diagnostic.
func Parse(path string, data []byte) (file *ast.File, err error) {
	text, err := source.Decode(path, data)
	if err != nil {
		return nil, err
	}
	defer diag.Catch(&err)
	p := &parser{lexer: lexer.New(text), calls: map[any]ast.Hints{}, file: &ast.File{Source: text, Interface: strings.HasSuffix(path, ".mli")}}
	p.next()
	if p.file.Interface {
		p.file.Signature = p.items(p.signatureItem)
	} else {
		p.file.Structure = p.structure()
	}
	if !p.at(lexer.EOF) {
		panic(p.unexpected(""))
	}
	p.file.Warnings = p.lexer.Warnings
	return p.file, nil
}

type parser struct {
	lexer *lexer.Lexer
	file  *ast.File
	// tok is the current token, and ahead holds those after it that have been read.
	tok   lexer.Token
	ahead []lexer.Token
	// end is where the last token that was consumed ends.
	end   int32
	depth int
	// removesAliases is where the last module with that attribute ends.
	removesAliases int32
	// calls holds what the attributes of an expression or a module ask of a call of it.
	calls map[any]ast.Hints
	// marked holds, while the type of an external is read, the parts of it that say how C has them.
	marked map[ast.Type][]string
}

// next consumes the current token.
func (p *parser) next() {
	p.end = p.tok.End
	if len(p.ahead) == 0 {
		p.tok = p.lexer.Next()
		return
	}
	p.tok = p.ahead[0]
	p.ahead = p.ahead[:copy(p.ahead, p.ahead[1:])]
}

// peek returns the kind of the token n places after the current one.
func (p *parser) peek(n int) lexer.Kind {
	for len(p.ahead) < n {
		p.ahead = append(p.ahead, p.lexer.Next())
	}
	return p.ahead[n-1].Kind
}

// start is where the current token starts. It is a method because Go orders calls,
// but not the reading of a field: start, e := p.start(), p.expr().
func (p *parser) start() int32 { return p.tok.Start }

func (p *parser) at(kind lexer.Kind) bool { return p.tok.Kind == kind }

func (p *parser) accept(kind lexer.Kind) bool {
	if !p.at(kind) {
		return false
	}
	p.next()
	return true
}

func (p *parser) expect(kind lexer.Kind) {
	if !p.accept(kind) {
		panic(p.unexpected(describe(kind)))
	}
}

// close consumes the token that matches the opening one, which is at start.
func (p *parser) close(kind lexer.Kind, opening string, start int32) {
	if !p.accept(kind) {
		panic(p.unclosed(kind, opening, start))
	}
}

func (p *parser) unclosed(kind lexer.Kind, opening string, start int32) *diag.Diagnostic {
	err := p.unexpected(describe(kind))
	if p.lacking() == "" {
		at := diag.Span{File: p.file.Source, Start: start, End: start + int32(len(opening))}
		err = err.WithNote(at, "This '%s' might be unmatched", opening)
	}
	return err
}

func describe(kind lexer.Kind) string {
	if strings.Contains(string(kind), " ") {
		return string(kind)
	}
	return "'" + string(kind) + "'"
}

// extensions names a feature that is refused.
const extensions = "Extension nodes"

// lacking names the unsupported feature that the current token belongs to, if any.
func (p *parser) lacking() string {
	switch p.tok.Kind {
	case "[%", "[%%", "{%":
		return extensions
	default:
		return ""
	}
}

// unexpected is the error at the current token, where what was expected, if it is not empty.
func (p *parser) unexpected(what string) *diag.Diagnostic {
	switch feature := p.lacking(); {
	case feature != "":
		return p.refuse(feature)
	case what == "":
		return diag.Errorf(p.here(), "Syntax error")
	default:
		return diag.Errorf(p.here(), "Syntax error: %s expected", what)
	}
}

func (p *parser) refuse(feature string) *diag.Diagnostic { return diag.Unsupported(p.here(), feature) }

// deepen counts one more level of the tree. Whoever calls it defers restore.
func (p *parser) deepen() {
	if p.depth++; p.depth > MaxNesting {
		panic(p.tooDeep())
	}
}

func (p *parser) tooDeep() *diag.Diagnostic {
	return diag.Errorf(p.here(), "This phrase exceeds the limit on nesting, %d levels", MaxNesting)
}

func (p *parser) restore(depth int) { p.depth = depth }

// here is the span of the current token.
func (p *parser) here() diag.Span {
	return diag.Span{File: p.file.Source, Start: p.start(), End: p.tok.End}
}

// since is the span from start to the last token consumed.
func (p *parser) since(start int32) diag.Span {
	return diag.Span{File: p.file.Source, Start: start, End: p.end}
}

func (p *parser) node(start int32) ast.Node { return ast.Node{Span: p.since(start)} }

// separated parses one or more phrases with a separator between them.
func separated[T any](p *parser, separator lexer.Kind, phrase func() T) []T {
	list := []T{phrase()}
	for p.accept(separator) {
		list = append(list, phrase())
	}
	return list
}

// elements parses phrases up to a closing token, which it leaves. Each is
// followed by a semicolon, which the last may omit.
func elements[T any](p *parser, closing lexer.Kind, phrase func() T) []T {
	var list []T
	for !p.at(closing) {
		if list = append(list, phrase()); !p.accept(";") {
			break
		}
	}
	return list
}
