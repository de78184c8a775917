package prooftest

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"rules_ml/compiler/internal/build"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pipeline"
	"rules_ml/tests/harness"
)

// entryOf gives the unit that starts a program.
func entryOf(t *testing.T, b *build.Builder, p *build.Program) *pipeline.Unit {
	t.Helper()
	units, err := b.Library(p, chain.Nml)
	check(t, err)
	return units[len(units)-1]
}

// whole gives all the units of a program in an IR. The one that starts it has no IR before nML.
func whole(t *testing.T, b *build.Builder, p *build.Program, ir chain.IR) []*pipeline.Unit {
	t.Helper()
	units, err := b.Whole(p, ir)
	check(t, err)
	if ir.Before(chain.Nml) {
		units = append(units, entryOf(t, b, p))
	}
	return units
}

func mlmeaning(t *testing.T, b *build.Builder, stdin string, paths []string) (harness.Result, error) {
	t.Helper()
	bits := strconv.Itoa(b.Options.Machine().WordBits())
	return invoke(t, "ML_MEANING", harness.Command{Args: append([]string{bits}, paths...), Stdin: stdin})
}

// quick are programs that take a moment, and between them use every form.
var quick = []string{
	"casts_through_float_variables", "comparison_follows_the_type", "constructors_beyond_a_byte", "divisions_by_literals",
	"evaluation_order_of_operands", "exceptions_keep_their_identity", "exit_runs_handlers", "extensible_variants",
	"extraction_idioms", "float_tables_are_mutable", "functors_of_every_kind", "guards_that_change_the_subject",
	"hash_of_every_shape", "interfaces_reorder_units", "labelled_calls_in_stages", "lazy_values_run_once",
	"literals_of_every_form", "module_coercions",
}

// unsuited are programs that take millions of steps, or that print whether two closures are one.
var unsuited = []string{
	"blits_at_every_alignment", "closures_let_go_of_dead_slots", "old_blocks_pointing_to_young", "operands_let_go_before_a_call",
	"strings_at_every_length", "tail_calls_in_every_position", "tail_calls_with_raw_numbers",
	"compare_of_every_shape", "functions_wider_than_a_closure",
}

func TestTheSemanticsRunsProgramsAsOCamlDoes(t *testing.T) {
	for _, p := range programs(t) {
		for i, ir := range irs {
			if *long && slices.Contains(unsuited, p.Name) || !*long && slices.Index(quick, p.Name)%len(irs) != i {
				continue
			}
			t.Run(p.Name+"/"+string(ir), func(t *testing.T) {
				b := separately(0)
				result, err := mlmeaning(t, b, p.Stdin, store(t, whole(t, b, typed(t, b, p), ir)...))
				check(t, err)
				check(t, p.Compare(result))
			})
		}
	}
}

// The theorem of roots would say nothing if Fminor's semantics did not lose variables.
func TestAProgramWithoutItsRootsGoesWrong(t *testing.T) {
	b := separately(0)
	units := whole(t, b, typed(t, b, named(t, "extraction_idioms")), chain.Fminor)
	units[len(units)-1].Term.Walk(func(node *term.Term) { node.Roots = nil })
	result, err := mlmeaning(t, b, "", store(t, units...))
	check(t, err)
	if result.Exit != 3 || !strings.Contains(result.Stderr, "goes wrong") {
		t.Errorf("exit code %d: %s", result.Exit, result.Stderr)
	}
}

// The theorem assumes that the runtime does what the scripts say.
func TestTheScriptsAgreeWithTheRuntime(t *testing.T) {
	p := &harness.Program{
		Dir: filepath.Join(root(t), "compiler/internal/prooftest/testdata"), Sources: []string{"scripts.ml"},
		Flags: []string{"--lib=zarith,unix"}, Stdin: "abcdefgh",
	}
	for target, flags := range [][]string{{"-O0"}, {"-O0", "--target=amd64"}} {
		want, err := harness.Mode{Flags: flags, Amd64: target == 1}.Run(p, t.TempDir())
		check(t, err)
		b := separately(target)
		b.Options.Libraries = []string{"zarith", "unix"}
		got, err := mlmeaning(t, b, p.Stdin, store(t, whole(t, b, typed(t, b, p), chain.Nml)...))
		check(t, err)
		if check(t, harness.Difference("the output", got.Stdout, want.Stdout)); got.Exit != 0 || want.Exit != 0 {
			t.Errorf("the exit codes are %d and %d: %s%s", got.Exit, want.Exit, got.Stderr, want.Stderr)
		}
	}
}
