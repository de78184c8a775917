package imports

import (
	"maps"
	"regexp"
	"slices"
	"strings"
)

// Grammar is what a build tool needs to know of a .mll or .mly file.
type Grammar struct {
	// Modules are those that its ML code names and does not bind, sorted.
	Modules []string
	// NeedsMenhir is set for a .mly file with syntax that ocamlyacc lacks.
	NeedsMenhir bool
}

const (
	uppercaseName = `([A-Z][\w']*)`
	modulePath    = `[A-Z][\w']*(?:\s*\.\s*[A-Z][\w']*)*`
)

var (
	namesModule = regexp.MustCompile(`\b(?:open!?|include|module\s+[\w']+\s*=)\s*\b(` + modulePath + `(?:\s*\(\s*` + modulePath + `(?:\s*\))*)*)|` +
		uppercaseName + `(?:\s*\.\s*[\w']*)+|[\w']+`)
	pathStart   = regexp.MustCompile(`(?:^|\()\s*` + uppercaseName)
	bindsModule = regexp.MustCompile(`\bmodule\s+(?:rec\s+)?` + uppercaseName)

	menhirDeclaration = regexp.MustCompile(`%(?:start\s*<|parameter|on_error_reduce|attribute)|"`)
	menhirRule        = regexp.MustCompile(`[=(?+*"]|%inline|%public`)
	menhirKeyword     = regexp.MustCompile(`\$[a-z]`)
	typeAnnotation    = regexp.MustCompile(`<(?:->|[^>])*>`)

	// opaque matches a string or a character, which may hold what looks like a brace or a comment.
	opaque   = regexp.MustCompile(`^(?s:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.[0-9a-fA-F]*)')`)
	quoted   = regexp.MustCompile(`^\{([a-z_]*)\|`)
	cComment = regexp.MustCompile(`^(?:(?s:/\*.*?\*/)|//.*)`)
	word     = regexp.MustCompile(`^\w[\w']*`)
)

// ScanGrammar reads a .mll or .mly file. It goes by words alone, and leaves faults of syntax to the generator.
func ScanGrammar(path string, data []byte) (Grammar, error) {
	text, err := Text(path, data)
	if err != nil {
		return Grammar{}, err
	}
	isParser := strings.HasSuffix(path, ".mly")
	outside, code := split(text, isParser)
	declarations, rules, _ := strings.Cut(outside, "%%")
	rules, trailer, _ := strings.Cut(rules, "%%")
	code += " " + trailer + " " + strings.Join(typeAnnotation.FindAllString(declarations+rules, -1), " ")
	named := map[string]bool{}
	for _, match := range namesModule.FindAllStringSubmatch(code, -1) {
		named[match[2]] = true
		for _, start := range pathStart.FindAllStringSubmatch(match[1], -1) { // Of a module, or of a functor and its arguments.
			named[start[1]] = true
		}
	}
	for _, match := range bindsModule.FindAllStringSubmatch(code, -1) {
		delete(named, match[1])
	}
	delete(named, "")
	return Grammar{
		Modules:     slices.Sorted(maps.Keys(named)),
		NeedsMenhir: isParser && (menhirDeclaration.MatchString(declarations) || menhirRule.MatchString(rules) || menhirKeyword.MatchString(code)),
	}, nil
}

// split parts the text outside braces from the code in them. Comments go, and of a string only a quote stays.
func split(text string, isParser bool) (outside, code string) {
	var parts [2]strings.Builder
	for depth := 0; text != ""; {
		size, kept := token(text, isParser && depth == 0, depth > 0)
		switch kept {
		case "{":
			depth++
		case "}":
			depth, kept = max(depth-1, 0), " "
		}
		parts[min(depth, 1)].WriteString(kept)
		text = text[size:]
	}
	return parts[0].String(), parts[1].String()
}

// token measures what text begins with, and gives what to keep of it.
func token(text string, cComments, inCode bool) (size int, kept string) {
	switch first := text[0]; {
	case strings.HasPrefix(text, "(*"):
		return commentSize(text), " "
	case strings.HasPrefix(text, "%{") || strings.HasPrefix(text, "%}"):
		return 2, text[1:2]
	case first == '/' && cComments && cComment.MatchString(text):
		return len(cComment.FindString(text)), " "
	case first == '{' && inCode && quoted.MatchString(text):
		before, _, _ := strings.Cut(text, "|"+quoted.FindStringSubmatch(text)[1]+"}")
		return len(before) + strings.IndexByte(text[len(before):], '}') + 1, " "
	case first == '"' && opaque.MatchString(text):
		return len(opaque.FindString(text)), `"`
	case first == '\'' && opaque.MatchString(text):
		return len(opaque.FindString(text)), " "
	}
	size = max(len(word.FindString(text)), 1)
	return size, text[:size]
}

func commentSize(text string) int {
	for i, depth := 0, 0; i < len(text); {
		switch rest := text[i:]; {
		case strings.HasPrefix(rest, "(*"):
			i, depth = i+2, depth+1
		case strings.HasPrefix(rest, "*)"):
			if i, depth = i+2, depth-1; depth == 0 {
				return i
			}
		default:
			i += max(len(opaque.FindString(rest)), 1)
		}
	}
	return len(text)
}
