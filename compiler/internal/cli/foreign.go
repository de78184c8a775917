package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"rules_ml/compiler/internal/atomicfile"
	"rules_ml/compiler/internal/binutils"
	"rules_ml/compiler/internal/clink"
	"rules_ml/runtime"
)

func isObject(path string) bool { return slices.Contains([]string{".o", ".a"}, filepath.Ext(path)) }

// asPath keeps the C linker from taking a file's name for a flag.
func asPath(path string) string {
	if strings.HasPrefix(path, "-") || strings.HasPrefix(path, "@") {
		return "./" + path
	}
	return path
}

// addCInput notes an argument for the C linker.
func (c *call) addCInput(input string) error {
	c.cInputs, c.options.WithC = append(c.cInputs, input), true
	return nil
}

// checkCInputs fails if one of the files for the C linker is not for the target.
func (c *call) checkCInputs() error {
	for _, path := range c.cInputs {
		if !isObject(path) || strings.HasPrefix(path, "-") {
			continue
		}
		data, err := readFile(path)
		if err == nil {
			err = clink.Check(path, data, c.options.Target.Facts(), c.options.Processor())
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func runHeaders(c *call) error {
	if err := c.parse(1, 1); err != nil {
		return err
	}
	headers, err := runtime.Headers()
	if err != nil {
		return err
	}
	var files []atomicfile.File
	for _, h := range headers {
		path := filepath.Join(c.files[0], h.Name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		files = append(files, atomicfile.File{Path: path, Data: []byte(h.Text)})
	}
	return atomicfile.Write(files...)
}

func joinAction(c *call) error {
	library := c.flags.Bool("c-library", false, "make a static library, with no main function")
	find := func() (binutils.Tool, error) { return binutils.Linker(c.options.Target.Facts()) }
	return c.toolAction(anyNumber, find, func(ld binutils.Tool, objects [][]byte) (atomicfile.File, error) {
		joined, err := clink.Join(ld, c.options.Target.Facts(), objects, !*library)
		if err == nil && *library {
			joined, err = clink.Archive(joined)
		}
		return atomicfile.File{Data: joined}, err
	})
}

func linkCAction(c *call) error {
	c.accept("cpu", "board", "linker-script", "link")
	find := func() (binutils.Tool, error) { return binutils.CCompiler(c.options.Target.Facts()) }
	return c.toolAction(1, find, func(cc binutils.Tool, joined [][]byte) (atomicfile.File, error) {
		if err := c.checkCInputs(); err != nil {
			return atomicfile.File{}, err
		}
		executable, err := clink.Link(cc, c.options.LinkFacts(), c.options.Board.Startup, joined[0], c.cInputs)
		return atomicfile.File{Data: executable, Executable: true}, err
	})
}
