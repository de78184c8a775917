package build

import (
	"rules_ml/compiler/internal/mlcheck"
	"rules_ml/compiler/internal/pipeline"
)

// ProveWith has b link only units that the checker accepts.
func (b *Builder) ProveWith(checker *mlcheck.Checker) (err error) {
	if b.Options.Optimize {
		return pipeline.ErrProvedOptimised
	}
	b.checker, b.Options.Proved, b.Options.Prove = checker, true, checker.Unit
	b.checkerIdentity, err = checker.Identity()
	return err
}

// proveLink has the checker judge what no one unit shows.
func (b *Builder) proveLink(p *Program) error {
	plan, err := p.plan(p.stdlib)
	if err != nil {
		return err
	}
	return b.Options.Time("prove", func() error { return b.checker.Link(plan.Linked()) })
}
