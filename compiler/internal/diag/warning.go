package diag

import "slices"

// Warning is OCaml's number for a kind of warning.
type Warning int

// The warnings that the compiler gives. Every alert has the number of Deprecated.
const (
	CommentStart           Warning = 1
	CommentNotEnd          Warning = 2
	Deprecated             Warning = 3
	FragileMatch           Warning = 4
	PartialApplication     Warning = 5
	LabelsOmitted          Warning = 6
	MethodOverride         Warning = 7
	PartialMatch           Warning = 8
	MissingFields          Warning = 9
	NonUnitStatement       Warning = 10
	RedundantCase          Warning = 11
	RedundantSubpattern    Warning = 12
	VariableOverride       Warning = 13
	IllegalBackslash       Warning = 14
	UnerasableOptional     Warning = 16
	ExtraArgument          Warning = 20
	NonreturningStatement  Warning = 21
	Preprocessor           Warning = 22
	UselessWith            Warning = 23
	UnusedVar              Warning = 26
	UnusedVarStrict        Warning = 27
	WildcardToConstant     Warning = 28
	DuplicateDefinitions   Warning = 30
	UnusedValue            Warning = 32
	UnusedOpen             Warning = 33
	UnusedType             Warning = 34
	UnusedForIndex         Warning = 35
	UnusedAncestor         Warning = 36
	UnusedConstructor      Warning = 37
	UnusedExtension        Warning = 38
	UnusedRec              Warning = 39
	NonoptionalLabel       Warning = 43
	AttributePayload       Warning = 47
	EliminatedOptional     Warning = 48
	WrongTailCall          Warning = 51
	FragileLiteral         Warning = 52
	UnusedModule           Warning = 60
	UnusedOpenBang         Warning = 66
	UnusedFunctorParameter Warning = 67
	UnusedField            Warning = 69
	MissingInterface       Warning = 70
	UnusedTailModCons      Warning = 71
	BrokenTailCall         Warning = 72
)

// names has those that the compiler never gives too, since a setting may mention them.
var names = [...]string{
	1: "comment-start", 2: "comment-not-end", 4: "fragile-match", 5: "ignored-partial-application",
	6: "labels-omitted", 7: "method-override", 8: "partial-match", 9: "missing-record-field-pattern",
	10: "non-unit-statement", 11: "redundant-case", 12: "redundant-subpat", 13: "instance-variable-override",
	14: "illegal-backslash", 15: "implicit-public-methods", 16: "unerasable-optional-argument", 17: "undeclared-virtual-method",
	18: "not-principal", 19: "non-principal-labels", 20: "ignored-extra-argument", 21: "nonreturning-statement",
	22: "preprocessor", 23: "useless-record-with", 24: "bad-module-name", 26: "unused-var",
	27: "unused-var-strict", 28: "wildcard-arg-to-constant-constr", 29: "eol-in-string", 30: "duplicate-definitions",
	31: "module-linked-twice", 32: "unused-value-declaration", 33: "unused-open", 34: "unused-type-declaration",
	35: "unused-for-index", 36: "unused-ancestor", 37: "unused-constructor", 38: "unused-extension",
	39: "unused-rec-flag", 40: "name-out-of-scope", 41: "ambiguous-name", 42: "disambiguated-name",
	43: "nonoptional-label", 44: "open-shadow-identifier", 45: "open-shadow-label-constructor", 46: "bad-env-variable",
	47: "attribute-payload", 48: "eliminated-optional-arguments", 49: "no-cmi-file", 50: "unexpected-docstring",
	51: "wrong-tailcall-expectation", 52: "fragile-literal-pattern", 53: "misplaced-attribute", 54: "duplicated-attribute",
	55: "inlining-impossible", 56: "unreachable-case", 57: "ambiguous-var-in-pattern-guard", 58: "no-cmx-file",
	59: "flambda-assignment-to-non-mutable-value", 60: "unused-module", 61: "unboxable-type-in-prim-decl", 62: "constraint-on-gadt",
	63: "erroneous-printed-signature", 64: "unsafe-array-syntax-without-parsing", 65: "redefining-unit", 66: "unused-open-bang",
	67: "unused-functor-parameter", 68: "match-on-mutable-state-prevent-uncurry", 69: "unused-field", 70: "missing-mli",
	71: "unused-tmc-attribute", 72: "tmc-breaks-tailcall", 73: "generative-application-expects-unit", 74: "degraded-to-partial-match",
}

// Name returns the name by which a setting may also refer to w, if it has one.
func (w Warning) Name() string {
	if int(w) >= len(names) {
		return ""
	}
	return names[w]
}

// WarningNamed is the inverse of Name. It gives zero for no warning.
func WarningNamed(name string) Warning { return Warning(max(0, slices.Index(names[:], name))) }
