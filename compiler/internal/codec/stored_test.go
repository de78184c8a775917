package codec_test

import (
	"bytes"
	"embed"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aymanbagabas/go-udiff"

	"rules_ml/compiler/internal/cli"
	"rules_ml/compiler/internal/codec"
	"rules_ml/compiler/internal/envelope"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pipeline"
)

// stored holds files as each version of the format has them, and in printed what the mlc that first wrote each
// made of it. The files are never made again. testdata/README.md says what they hold.
//
//go:embed testdata/v1/*.pb testdata/v2/*.pb testdata/printed/*.txt
var stored embed.FS

func storedFiles(folder string) []string { return must(fs.Glob(stored, "testdata/"+folder+"/*.pb")) }

func storedFile(name string) []byte { return must(stored.ReadFile(name)) }

// today is the folder of the version that mlc writes.
var today = fmt.Sprint("v", envelope.Version)

func encodeWhole(u *pipeline.Unit) ([]byte, error) {
	o := pipeline.Defaults()
	o.Debug = u.Term != nil && (u.Term.Source != "" || len(u.Term.Files) > 0 || hasOrigins(u.Term))
	return o.Encode(u)
}

func hasOrigins(u *term.Unit) (found bool) {
	u.Walk(func(t *term.Term) { found = found || t.Pos != nil })
	return found
}

// opened is a stored file: its code, its text as mlc dump has it, and the file that mlc would write for it today.
type opened struct {
	units []*pipeline.Unit
	text  string
	again []byte
}

func open(name string) (o opened) {
	data := storedFile(name)
	switch file := must(envelope.Read(data)); file.Kind {
	case codec.DebugKind:
		u := must(pipeline.Decode(storedFile(strings.Replace(name, ".debug.", ".eml.", 1))))
		must(0, codec.ApplyDebug(u.Term, data))
		o.units, o.again = []*pipeline.Unit{u}, must(codec.EncodeDebug(u.Term))
	case pipeline.ManifestKind:
		manifest := must(pipeline.DecodeManifest(data))
		for _, m := range manifest.Modules {
			o.text += strings.Join(append([]string{m.Name + ":"}, m.Imports...), " ") + "\n"
		}
		o.again = must(envelope.Seal(file.Kind, manifest))
	case pipeline.InterfacesKind:
		var b strings.Builder
		must(0, pipeline.PrintInterfaces(&b, data))
		archive := must(pipeline.DecodeInterfaces(data))
		for _, m := range archive.Members {
			member := must(envelope.Read(m.Content))
			m.Content = must(envelope.SealEncoded(member.Kind, member.Payload))
		}
		o.text, o.again = b.String(), must(archive.Seal(file.Kind))
	case pipeline.StdlibKind:
		archive := must(pipeline.DecodeStdlib(data))
		for _, m := range archive.Members {
			u := must(pipeline.Decode(m.Content))
			o.units, m.Content = append(o.units, u), must(encodeWhole(u))
		}
		o.again = must(archive.Seal(file.Kind))
	default:
		u := must(pipeline.Decode(data))
		o.units, o.again = []*pipeline.Unit{u}, must(encodeWhole(u))
	}
	for i, u := range o.units {
		o.text += strings.Repeat("\n", min(i, 1)) + text(u)
	}
	return o
}

func eachStoredFile(t *testing.T, test func(t *testing.T, name string)) {
	for _, name := range storedFiles("v*") {
		t.Run(strings.TrimPrefix(name, "testdata/"), func(t *testing.T) { test(t, name) })
	}
}

func TestStoredFilesPrintAsTheyFirstDid(t *testing.T) {
	eachStoredFile(t, func(t *testing.T, name string) {
		want := string(storedFile("testdata/printed/" + strings.TrimSuffix(path.Base(name), ".pb") + ".txt"))
		if got := open(name).text; got != want {
			t.Error(udiff.Unified("first", "now", want, got))
		}
	})
}

// The text leaves out positions, promises and more; the bytes leave out nothing.
func TestStoredFilesOpenWhole(t *testing.T) {
	eachStoredFile(t, func(t *testing.T, name string) {
		want := storedFile(path.Join("testdata", today, path.Base(name)))
		if !bytes.Equal(open(name).again, want) {
			t.Errorf("it is not written again as it is in %s", today)
		}
		// The migration fills the generated structs by name, so this holds the codec's numbers to the schemas'.
		file := must(envelope.Read(storedFile(name)))
		nested := file.Kind == pipeline.InterfacesKind || file.Kind == pipeline.StdlibKind
		if !nested && !bytes.Equal(must(envelope.SealEncoded(file.Kind, file.Payload)), want) {
			t.Errorf("it is not migrated to the file in %s", today)
		}
	})
}

func TestStoredCodeGoesOnToAssembly(t *testing.T) {
	o := pipeline.Defaults()
	o.Debug = true
	eachStoredFile(t, func(t *testing.T, name string) {
		if path.Base(name) == "primitives.nml.pb" {
			return // It applies primitives that only later passes may bring in.
		}
		for _, u := range open(name).units {
			code := text(must(pipeline.Back(must(pipeline.Front(u, chain.Asm, o)), chain.Asm, o)))
			if !strings.Contains(code, ".text") {
				t.Errorf("%s has no code", u.Name())
			}
			if placed := strings.Contains(name, "-g.") || strings.Contains(name, ".debug."); placed != strings.Contains(code, "\t.loc ") {
				t.Errorf("%s: lines are expected: %t", u.Name(), placed)
			}
		}
	})
}

func TestAnActionTakesAStoredFileToTheNextIR(t *testing.T) {
	folder := t.TempDir()
	in, out := filepath.Join(folder, "in.pb"), filepath.Join(folder, "out.pb")
	for _, pass := range pipeline.Passes {
		if pass.Phase != pipeline.FrontPhase && pass.Phase != pipeline.BackPhase {
			continue
		}
		var outputs [][]byte
		for _, name := range must(fs.Glob(stored, "testdata/v*/"+string(pass.From)+".pb")) {
			must(0, os.WriteFile(in, storedFile(name), 0o644))
			var messages strings.Builder
			if cli.Main([]string{"action", pass.Name, "-o", out, in}, cli.Streams{Out: &messages, Err: &messages}) != 0 {
				t.Fatalf("%s of %s: %s", pass.Name, name, &messages)
			}
			outputs = append(outputs, must(os.ReadFile(out)))
		}
		if len(outputs) != envelope.Version || len(slices.CompactFunc(outputs, bytes.Equal)) != 1 {
			t.Errorf("%s does not give one result for all versions", pass.Name)
		}
	}
}

func TestSourcesAreCheckedAgainstAStoredInterface(t *testing.T) {
	stdlib, _, err := pipeline.Stdlib(chain.Eml, pipeline.Defaults())
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range must(fs.Glob(stored, "testdata/v*/wide.interface.pb")) {
		deps := pipeline.Dependencies{Direct: []*envelope.Archive{must(pipeline.DecodeInterfaces(stdlib)), must(pipeline.DecodeInterfaces(storedFile(name)))}}
		check := func(source string) error {
			_, err := pipeline.Typecheck("user", []pipeline.Source{{Path: "user.ml", Data: []byte(source)}}, deps, pipeline.Defaults())
			return err
		}
		if err := check(`module T = Wide.Table (Wide.Key)
			let row : T.t option = Wide.first
			let side = match Wide.grow (Wide.Lists.length [ Wide.same 1 ]) with Box b -> b.side | _ -> 0
			let general : 'a. 'a list Wide.source = Wide.same (fun () -> [])`); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		for _, wrong := range []string{`let c = Wide.Cell (ref 0)`, `let e = Wide.Click 1`, `let f (p : Wide.flat) = p.x <- 0.`} {
			if check(wrong) == nil {
				t.Errorf("%s: %s is accepted", name, wrong)
			}
		}
	}
}
