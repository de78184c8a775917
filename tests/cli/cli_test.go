// Package cli tests the commands of mlc that need binutils and qemu.
package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"rules_ml/tests/harness"
)

const hello = `let () = print_endline "Hello"`

// folder is a scratch folder in which mlc runs, with more settings in env.
type folder struct {
	*testing.T
	dir string
	env []string
}

// newFolder takes pairs of a file's name and its text.
func newFolder(t *testing.T, files ...string) *folder {
	t.Parallel()
	f := &folder{T: t, dir: t.TempDir()}
	for pair := range slices.Chunk(files, 2) {
		f.write(pair[0], pair[1])
	}
	return f
}

func (f *folder) must(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

func (f *folder) write(name, text string) {
	path := filepath.Join(f.dir, name)
	f.must(os.MkdirAll(filepath.Dir(path), 0o777))
	f.must(os.WriteFile(path, []byte(text), 0o600))
}

func (f *folder) read(name string) string {
	data, err := os.ReadFile(filepath.Join(f.dir, name))
	f.must(err)
	return string(data)
}

func (f *folder) command(args ...string) harness.Command {
	command, err := harness.Mlc(f.dir, args...)
	f.must(err)
	command.Env = f.env
	return command
}

func (f *folder) mlc(args ...string) string {
	f.Helper()
	result, err := f.command(args...).Succeed()
	f.must(err)
	return result.Stdout
}

// line runs a command line in which no argument has a space.
func (f *folder) line(parts ...string) string {
	f.Helper()
	return f.mlc(strings.Fields(strings.Join(parts, " "))...)
}

func TestRunPassesOnInputArgumentsAndExitCode(t *testing.T) {
	f := newFolder(t, "a.ml", `let () = print_string (read_line ()); Array.iteri (fun i s -> if i > 0 then print_string ("|" ^ s)) Sys.argv;
		prerr_string "done"; exit 42`)
	f.write("tmp/kept", "")
	f.env = []string{"TMPDIR=" + filepath.Join(f.dir, "tmp")}
	run := f.command("run", "a.ml", "--", "-O0", "two words", "--", "@x", "")
	run.Stdin = "in\n"
	got, err := run.Run()
	f.must(err)
	if got.Stdout != "in|-O0|two words|--|@x|" || got.Stderr != "done" || got.Exit != 42 {
		t.Errorf("got %+v", got)
	}
	if left, _ := os.ReadDir(filepath.Join(f.dir, "tmp")); len(left) != 1 {
		t.Errorf("temporary files are left: %v", left)
	}
}

func TestPathsWithSpacesAndAccents(t *testing.T) {
	const source = `mes "données"/l'été 2.ml`
	f := newFolder(t, source, hello+"\nlet () = print_int Lib.n", "é è/lib.ml", "let n = 5")
	for _, mode := range []string{"-O0", "-O2"} {
		f.mlc("build", mode, "-o", "é è/à out", source, "é è/lib.ml")
		got, err := harness.Command{Args: []string{harness.Emulator(), "é è/à out"}, Dir: f.dir}.Succeed()
		f.must(err)
		f.must(harness.Difference("the output", got.Stdout, "Hello\n5"))
	}
}

func TestHelloWorldIsUnder64KB(t *testing.T) {
	f := newFolder(t, "a.ml", hello)
	for _, mode := range []string{"-O0", "-O2"} {
		f.mlc("build", mode, "-o", "a", "a.ml")
		if size := len(f.read("a")); size >= 64_000 {
			t.Errorf("%d bytes at %s", size, mode)
		}
	}
}

func TestAMissingOrFailingToolIsNamed(t *testing.T) {
	f := newFolder(t, "a.ml", hello)
	for settings, message := range map[string]string{"ML_AS= PATH=": "powerpc-linux-gnu-as is not on PATH", "ML_LD=false": "false failed"} {
		f.env = strings.Fields(settings)
		got, err := f.command("build", "-o", "a", "a.ml").Run()
		f.must(err)
		if _, err := os.Stat(filepath.Join(f.dir, "a")); got.Exit != 1 || !strings.Contains(got.Stderr, message) || err == nil {
			t.Errorf("with %s: %+v, and of the output: %v", settings, got, err)
		}
	}
}

func TestTheCacheNeverChangesTheExecutable(t *testing.T) {
	f := newFolder(t, "a.ml", hello)
	cache := filepath.Join(f.dir, "cache")
	f.env = []string{"ML_CACHE=" + cache}
	outputs := []string{"cold1", "cold2", "cold3"}
	var group sync.WaitGroup
	for _, name := range outputs {
		build := f.command("build", "-O0", "-o", name, "a.ml")
		group.Go(func() {
			if _, err := build.Succeed(); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	f.line("build -O0 -o warm a.ml")
	entries, _ := filepath.Glob(filepath.Join(cache, "*"))
	if len(entries) == 0 {
		t.Fatal("the cache is empty")
	}
	for _, path := range entries {
		f.must(os.Truncate(path, 1000))
	}
	f.line("build -O0 -o damaged a.ml")
	f.env = []string{"ML_CACHE=" + filepath.Join(f.dir, "a.ml", "cache"), "GOMAXPROCS=1"}
	f.line("build -O0 -o unwritable a.ml")
	for _, name := range append(outputs, "damaged", "unwritable") {
		if f.read(name) != f.read("warm") {
			t.Errorf("the executable %q differs", name)
		}
	}
}

// passes runs the actions from the first to the last, and returns the file that they end in.
func (f *folder) passes(file, first, last string) string {
	running := false
	for row := range strings.Lines(f.line("action passes")) {
		name := strings.Fields(row)[0]
		if running = running || name == first; running && name != "cps" {
			f.line("action", name, "-o", file+"."+name, file)
			file += "." + name
		}
		if name == last {
			break
		}
	}
	return file
}

func (f *folder) assemble(file string) string {
	f.line("action assemble -o", file+".o", file)
	return file + ".o"
}

func TestActionsGiveTheSameExecutableAsBuild(t *testing.T) {
	f := newFolder(t,
		"lib/zeta.ml", `module M = Map.Make (String) let table = M.singleton "a" 1.5 let find k = assert (k <> ""); M.find k table`,
		"lib/zeta.mli", "val find : string -> float",
		"lib/alpha.ml", `let show k = Printf.sprintf "%g %d" (Zeta.find k) (String.length k * 2)`,
		"main.ml", `let () = List.iter (fun k -> print_endline (try Lib.Alpha.show k with e -> Printexc.to_string e)) ["a"; ""]`)
	f.line("action stdlib --interface=stdlib.i -o stdlib.l")
	f.line("action stdlib-code -o stdlib.s stdlib.l")
	f.line("action runtime -o runtime.s")
	f.line("action typecheck --label=lib --namespace=Lib --checked-ints --stdlib=stdlib.i --src=lib/alpha.ml --src=lib/zeta.mli --src=lib/zeta.ml",
		"--interface=lib.i --manifest=lib.m --eml=alpha --debug=alpha.d --eml=zeta --debug=zeta.d")
	f.line("action typecheck --label=main --stdlib=stdlib.i --dep=lib.i --src=main.ml --interface=main.i --manifest=main.m --eml=main --debug=main.d")
	const plan = "--stdlib=stdlib.l --manifest=lib.m --manifest=main.m"
	f.line("action entry -o entry", plan)
	var modules []string
	separate := []string{f.assemble("stdlib.s"), f.assemble(f.passes("entry", "closure", "codegen"))}
	for _, name := range []string{"main", "alpha", "zeta"} {
		nml := f.passes(name, "number", "uncurry")
		modules, separate = append(modules, nml), append(separate, f.assemble(f.passes(nml, "closure", "codegen")))
	}
	f.line("action optimize -o whole", plan, strings.Join(modules, " "))
	for mode, objects := range map[string][]string{"-O0": separate, "-O2": {f.assemble(f.passes("whole", "closure", "codegen"))}} {
		f.line("action link -o by-actions", fmt.Sprint("--strip=", mode == "-O0"), strings.Join(objects, " "), f.assemble("runtime.s"))
		f.line("build -o by-build --checked-ints-in=lib/alpha.ml --namespace=Lib lib/alpha.ml lib/zeta.mli lib/zeta.ml --namespace= main.ml", mode)
		if f.read("by-actions") != f.read("by-build") {
			t.Errorf("the executables differ at %s", mode)
		}
	}
}
