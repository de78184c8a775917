package build

import (
	"fmt"

	"rules_ml/compiler/internal/binutils"
	"rules_ml/compiler/internal/cache"
	"rules_ml/compiler/internal/envelope"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/pipeline"
)

// cached keeps the files of build under a key and the options that bear on them all.
func (b *Builder) cached(build objects, key ...string) ([][]byte, error) {
	return b.Cache.Get(append(key, b.Options.Target.Facts().Name, fmt.Sprint(b.Options.Validate, b.Options.Debug)), build)
}

// cachedCode is cached, for object files. Those of a proved build are kept only once the checker has accepted them.
func (b *Builder) cachedCode(as binutils.Tool, build objects, key ...string) ([][]byte, error) {
	return b.cached(build, append(key, b.Options.Roots, cache.FileIdentity(as[0]), fmt.Sprint(b.Options.Processor(), b.Options.WithC, b.Options.Proved), b.checkerIdentity)...)
}

// stdlib gives the standard library's interfaces, and its code in an IR up to nML.
func (b *Builder) stdlib(ir chain.IR) (interfaces, code *envelope.Archive, err error) {
	files, err := b.cached(func() ([][]byte, error) {
		interfaces, code, err := pipeline.Stdlib(ir, b.Options)
		return [][]byte{interfaces, code}, err
	}, "stdlib", string(ir))
	if err != nil {
		return nil, nil, err
	}
	if interfaces, err = pipeline.DecodeInterfaces(files[0]); err != nil {
		return nil, nil, err
	}
	code, err = pipeline.DecodeStdlib(files[1])
	return interfaces, code, err
}

func (b *Builder) stdlibObject(stdlib *envelope.Archive, as binutils.Tool) ([][]byte, error) {
	return b.cachedObject(as, func() (_ *pipeline.Unit, err error) {
		if b.Options.Prove != nil {
			if _, stdlib, err = b.stdlib(chain.Eml); err != nil {
				return nil, err
			}
		}
		return pipeline.StdlibCode(stdlib, b.Options)
	}, "stdlib.o", b.Options.CPS)
}

func (b *Builder) bundledObjects(library *pipeline.Library, as binutils.Tool) ([][]byte, error) {
	return b.cachedCode(as, func() ([][]byte, error) {
		units, err := b.front(chain.Nml, library)
		if err != nil {
			return nil, err
		}
		return b.Assemble(as, units...)
	}, library.Manifest.Label, b.Options.CPS)
}

func (b *Builder) runtimeObject(as binutils.Tool) ([][]byte, error) {
	return b.cachedObject(as, func() (*pipeline.Unit, error) { return pipeline.RuntimeCode(b.Options) }, "runtime.o", b.Options.GC, fmt.Sprint(b.Options.WithC && b.Options.CPS != pipeline.CPSVariants[0]))
}

func (b *Builder) cachedObject(as binutils.Tool, compile func() (*pipeline.Unit, error), key ...string) ([][]byte, error) {
	return b.cachedCode(as, func() ([][]byte, error) {
		u, err := compile()
		if err != nil {
			return nil, err
		}
		return b.Assemble(as, u)
	}, key...)
}
