package cli

import (
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"
)

func TestMain(m *testing.M) {
	cache, err := os.MkdirTemp("", "cache")
	if err != nil || os.Setenv("ML_CACHE", cache) != nil {
		panic("no folder for the cache")
	}
	defer func() { _ = os.RemoveAll(cache) }()
	m.Run()
}

// workspace is a scratch folder in which mlc runs.
type workspace struct{ *testing.T }

// newWorkspace takes pairs of a file's name and its text.
func newWorkspace(t *testing.T, files ...string) workspace {
	t.Chdir(t.TempDir())
	w := workspace{t}
	for pair := range slices.Chunk(files, 2) {
		w.write(pair[0], pair[1])
	}
	return w
}

func (w workspace) write(name, text string) {
	w.Helper()
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		w.Fatal(err)
	}
}

func (w workspace) read(name string) string {
	w.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		w.Fatal(err)
	}
	return string(data)
}

// files lists the folder, with each file's text.
func (w workspace) files() (list []string) {
	entries, _ := os.ReadDir(".")
	for _, entry := range entries {
		list = append(list, entry.Name(), w.read(entry.Name()))
	}
	return list
}

// mlc runs a command line that must end with that code, and returns all that it printed.
func (w workspace) mlc(code int, stdin, line string) string {
	w.Helper()
	var output strings.Builder
	if got := Main(strings.Fields(line), Streams{strings.NewReader(stdin), &output, &output}); got != code {
		w.Fatalf("mlc %s: exit code %d, want %d\n%s", line, got, code, &output)
	}
	return output.String()
}

func (w workspace) succeed(line string) string {
	w.Helper()
	return w.mlc(0, "", line)
}

// fail runs a command line that must say message, and change no file.
func (w workspace) fail(code int, line, message string) {
	w.Helper()
	before := w.files()
	w.contains(w.mlc(code, "", line), message)
	if !slices.Equal(w.files(), before) {
		w.Errorf("mlc %s changed the folder", line)
	}
}

func (w workspace) contains(text, want string) {
	w.Helper()
	if !strings.Contains(text, want) {
		w.Errorf("%q is not in:\n%s", want, text)
	}
}

func TestWrongCommandLines(t *testing.T) {
	w := newWorkspace(t, "a.ml", "")
	for line, message := range map[string]string{
		"":                                  "mlc build",
		"make a.ml":                         `unknown command "make"`,
		"build a.ml":                        "-o is missing",
		"build -o a":                        "no input file",
		"build -o a -O3 a.ml":               "-O3",
		"build -o a --gc=none a.ml":         "generational, copying, marksweep",
		"run --target=vax a.ml":             "ppc32",
		"run --disable=nothing a.ml":        "the choices are",
		"check --namespace=foo a.ml":        "not the name of a module",
		"check --namespace=Stdlib a.ml":     "kept for the standard library",
		"check a.ml --namespace=Foo":        "for the files after it",
		"check --checked-ints-in=b.ml a.ml": "not among the files",
		"dump a.ml":                         "--ir is missing",
		"eval --ir=asm a.ml":                "the choices are",
		"action":                            "no name",
		"action fold":                       `unknown action "fold"`,
		"action number -o b a.ml c":         `unexpected argument "c"`,
		"action number --gc=copying ":       "-gc",
	} {
		w.fail(exitUsage, line, message)
	}
	w.contains(w.succeed("help"), "--validate")
	w.contains(w.succeed("build --help"), "-O0")
}

func TestAFaultIsPlacedAndLeavesNoOutput(t *testing.T) {
	w := newWorkspace(t, "syntax.ml", "let = 3", "type.ml", "\nlet x = 1 + \"a\"", "name.ml", "let x = y", "notes.txt", "", "fine.ml", "")
	for files, message := range map[string]string{
		"syntax.ml":       `File "syntax.ml", line 1, characters 4-5:`,
		"fine.ml type.ml": `File "type.ml", line 2, characters 12-15:`,
		"name.ml":         "Error: Unbound value y",
		"absent.ml":       "Error: cannot read absent.ml: no such file",
		"notes.txt":       "neither a .ml nor a .mli",
	} {
		w.fail(exitFault, "build -o out "+files, message)
		w.fail(exitFault, "check "+files, message)
	}
}

func TestTheOutputNeverReplacesASource(t *testing.T) {
	w := newWorkspace(t, "a.ml", "let a = 1", "b.ml", "let b = 2")
	if err := os.Symlink("a.ml", "link"); err != nil {
		t.Fatal(err)
	}
	w.fail(exitFault, "build -o ./a.ml a.ml", "would overwrite the input a.ml")
	w.fail(exitFault, "build -o link a.ml", "would overwrite the input a.ml")
	w.fail(exitFault, "build -o b.ml a.ml", "has the name of a source file")
}

func TestAnInterfaceBesideItsModuleIsRead(t *testing.T) {
	w := newWorkspace(t, "a.ml", "let hidden = 1", "a.mli", "", "b.ml", "let b = A.hidden")
	w.fail(exitFault, "check b.ml a.ml", "Unbound value A.hidden")
}

func TestAWarningDoesNotFail(t *testing.T) {
	w := newWorkspace(t, "a.ml", "let f = function Some x -> x")
	w.contains(w.succeed("check a.ml"), "Warning 8")
}

func TestDumpShowsSourceNames(t *testing.T) {
	w := newWorkspace(t, "a.ml", "let twice action start = action (action start)")
	for _, ir := range strings.Fields("eml numbered nml fml mon fminor cminor") {
		w.contains(w.succeed("dump -O0 a.ml --ir "+ir), "action")
	}
	w.contains(w.succeed("dump -O0 --ir=asm a.ml"), "A.twice")
}

func TestEvalPassesOnInputArgumentsAndExitCode(t *testing.T) {
	w := newWorkspace(t, "a.ml", "let () = print_string (read_line () ^ Sys.argv.(1)); exit 7")
	for _, ir := range strings.Fields("eml numbered nml fml mon fminor cminor") {
		for _, mode := range []string{"-O0", "-O2"} {
			if got := w.mlc(7, "in\n", "eval --ir="+ir+" "+mode+" a.ml -- -O0"); got != "in-O0" {
				t.Errorf("%s at %s prints %q", ir, mode, got)
			}
		}
	}
}

// typecheck is the command line for the library //:NAME of NAME.ml.
func typecheck(name, more string) string {
	return strings.ReplaceAll("action typecheck --label=//:N --stdlib=stdlib.i --src=N.ml --display=N.ml "+
		"--interface=N.i --manifest=N.m --eml=N.eml --debug=N.debug ", "N", name) + more
}

func newToolchain(t *testing.T, files ...string) workspace {
	w := newWorkspace(t, files...)
	w.succeed("action stdlib --interface=stdlib.i -o stdlib.l")
	return w
}

func TestWhatAnEditChanges(t *testing.T) {
	w := newToolchain(t)
	compile := func(text string) (outputs []string) {
		w.write("a.ml", text)
		w.succeed(typecheck("a", ""))
		return []string{w.read("a.i"), w.read("a.m"), w.read("a.eml"), w.read("a.debug")}
	}
	original := compile("let f x = let rec g y = if y > 0 then g (y - 1) else x in g 1")
	for text, unchanged := range map[string]int{
		"(* new *)\nlet f x = let rec g y = if y > 0 then g (y - 1) else x in g 1": 3,
		"let f a = let rec loop b = if b > 0 then loop (b - 1) else a in loop 1":   3,
		"let f x = let rec g y = if y > 0 then g (y - 1) else x in g 2":            2,
	} {
		if edited := compile(text); !slices.Equal(edited[:unchanged], original[:unchanged]) || edited[unchanged] == original[unchanged] {
			t.Errorf("not exactly the first %d outputs stay, for %s", unchanged, text)
		}
	}
}

func TestLibraries(t *testing.T) {
	w := newToolchain(t, "a.ml", "type t = int let x : t = 1", "b.ml", "let y = A.x", "c.ml", "let z = B.y + 1", "d.ml", "let z = A.x")
	w.succeed(typecheck("a", ""))
	w.succeed(typecheck("b", "--dep=a.i --indirect=a.i"))
	w.succeed(typecheck("c", "--dep=b.i --indirect=a.i"))
	w.fail(exitFault, typecheck("d", "--dep=b.i --indirect=a.i"), "//:a")
	w.contains(w.succeed("dump b.i"), "val y : A.t")

	w.succeed(typecheck("a", "--label=//other --manifest=other.m --interface=other.i"))
	const twice = "the module A is defined both in //:a and in //other"
	w.fail(exitFault, "action entry --stdlib=stdlib.l --manifest=a.m --manifest=other.m -o entry", twice)
	w.fail(exitFault, typecheck("d", "--dep=a.i --dep=other.i"), twice)

	w.succeed("action entry --stdlib=stdlib.l --manifest=a.m --manifest=b.m -o entry")
	if entry := w.succeed("dump entry"); strings.Contains(entry, "Random") || strings.Index(entry, "init A") > strings.Index(entry, "init B") {
		t.Errorf("the entry unit is\n%s", entry)
	}
}

func TestAPassRefusesABadFile(t *testing.T) {
	w := newToolchain(t, "a.ml", "let f argument = argument", "empty", "")
	w.succeed(typecheck("a", ""))
	w.contains(w.succeed("dump a.eml a.debug --ir=fml"), "argument")
	good := w.read("a.eml")
	w.write("short", good[:len(good)-1])
	w.write("flipped", strings.Replace(good, "A.f", "A.g", 1))
	for _, name := range []string{"empty", "short", "flipped", "a.ml"} {
		w.fail(exitFault, "action number -o out "+name, name+": the file is corrupt or truncated")
	}
	w.fail(exitFault, "dump short", "short: the file is corrupt or truncated")
	w.fail(exitFault, "action closure -o out a.eml", "a.eml: the file holds eml, where nml is expected")
	w.fail(exitFault, "action number -o a.eml a.eml", "would overwrite")
	w.fail(exitFault, typecheck("a", "--dep=short"), "short: the file is corrupt")
}

func TestValidateRefusesTheOutputOfAnotherInput(t *testing.T) {
	w := newToolchain(t)
	irs := []string{"nml", "fml", "mon", "fminor", "cminor", "s"}
	passes := []string{"closure", "monadic", "roots", "cminor", "codegen"}
	for name, body := range map[string]string{"first": "x z", "second": "x (y z)"} {
		w.write("a.ml", "let f x y = Some (fun z -> "+body+")")
		w.succeed(typecheck("a", ""))
		w.succeed("action number -o a.numbered a.eml")
		w.succeed("action uncurry -o " + name + ".nml a.numbered")
		for i, pass := range passes {
			w.succeed("action " + pass + " -o " + name + "." + irs[i+1] + " " + name + "." + irs[i])
		}
	}
	w.succeed("action validate -o stamp --assembly=first.s first.nml first.fml first.mon first.fminor first.cminor")
	w.fail(exitFault, "action validate -o stamp2 first.nml second.fml", "internal error in the pass closure")
	w.fail(exitFault, "action validate -o stamp2 first.mon second.fminor", "internal error in the pass roots")
	w.fail(exitFault, "action validate -o stamp2 first.fminor second.cminor", "internal error in the pass cminor")
	w.fail(exitFault, "action validate -o stamp2 --assembly=second.s first.cminor", "is not the one that was validated")
	w.fail(exitFault, "action validate -o stamp2 --assembly=first.s first.mon", "no pass takes")
	w.fail(exitFault, "action validate -o first.s --assembly=first.s first.cminor", "would overwrite")
}

func TestTheToolchainsCodeIsValidated(t *testing.T) {
	w := newToolchain(t)
	w.write("empty.s", "")
	for _, action := range []string{"action runtime --gc=copying", "action stdlib-code stdlib.l"} {
		w.succeed(action + " -o code.s")
		w.succeed(action + " --assembly=code.s -o stamp")
		w.fail(exitFault, action+" --assembly=empty.s -o stamp2", "is not the one that was validated")
	}
}

func TestWorker(t *testing.T) {
	w := newWorkspace(t, "params", "action\npasses\n")
	requests := `{"arguments": ["@params"], "requestId": 4, "inputs": []}` + "\n" + `{"arguments": ["action", "number", "-o", "x", "absent"], "requestId": 9}`
	answers := map[int]workResponse{}
	for line := range strings.Lines(w.mlc(0, requests, "--persistent_worker")) {
		var answer workResponse
		if err := json.Unmarshal([]byte(line), &answer); err != nil {
			t.Fatal(err)
		}
		answers[answer.RequestID] = answer
	}
	w.contains(answers[4].Output, "number MlNumber numbered\n")
	w.contains(answers[9].Output, "cannot read absent")
	if answers[4].ExitCode != 0 || answers[9].ExitCode != exitFault {
		t.Errorf("got %v", answers)
	}
}
