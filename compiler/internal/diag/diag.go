// Package diag holds errors and warnings as data, and renders them in OCaml's
// format, which editors know how to follow:
//
//	File "a.ml", line 3, characters 8-14:
//	3 | let n = lenght l
//	            ^^^^^^
//	Error: Unbound value lenght
//	Hint: Did you mean length?
package diag

import "fmt"

// Diagnostic is an error or a warning about the user's program.
type Diagnostic struct {
	Span Span
	// Warning is zero for an error.
	Warning Warning
	// Alert is the name of an alert, such as "deprecated", and else empty.
	Alert string
	// Fatal marks a warning that fails the build.
	Fatal bool
	// Message may have several lines.
	Message string
	// Suggestion is advice, shown after "Hint:". It may be empty.
	Suggestion string
	Notes      []Note
}

// Note points to a second place that explains a Diagnostic.
type Note struct {
	Span    Span
	Message string
}

// Errorf makes an error.
func Errorf(at Span, format string, args ...any) *Diagnostic {
	return &Diagnostic{Span: at, Message: fmt.Sprintf(format, args...)}
}

// Warningf makes a warning.
func Warningf(w Warning, at Span, format string, args ...any) *Diagnostic {
	return &Diagnostic{Span: at, Warning: w, Message: fmt.Sprintf(format, args...)}
}

// Unsupported refuses a feature of OCaml, named in the plural: "Objects".
func Unsupported(at Span, feature string) *Diagnostic {
	return Errorf(at, "%s are not supported", feature)
}

// WithNote adds a note to d, and returns d.
func (d *Diagnostic) WithNote(at Span, format string, args ...any) *Diagnostic {
	d.Notes = append(d.Notes, Note{Span: at, Message: fmt.Sprintf(format, args...)})
	return d
}

// WithHint sets d's suggestion, and returns d.
func (d *Diagnostic) WithHint(format string, args ...any) *Diagnostic {
	d.Suggestion = fmt.Sprintf(format, args...)
	return d
}

// Catch, when deferred, ends a panic whose value is a *Diagnostic and stores it
// in err. A recursive pass thus stops at its first error with panic(Errorf(...)).
func Catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case *Diagnostic:
		*err = r
	default:
		panic(r)
	}
}
