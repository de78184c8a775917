package slots

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"rules_ml/toolchain/coq/source"
	"rules_ml/toolchain/internal/coq"
	"rules_ml/toolchain/internal/coq/compile"
)

// A bundle is a zip file that holds a compile.Unit, and the .vo files of its modules. That of a vacant slot is empty.
const unitEntry = "unit.json"

// The files of a slot, in the folder of all slots.
func slotFile(folder string, slot int, extension string) string {
	return filepath.Join(folder, fmt.Sprint(slot)+extension)
}

// Stage writes the bundles of a row, which has the slots from first to before end.
func (l Library) Stage(tasks []Task, folder string, first, end int) error {
	modules := map[string]coq.Module{}
	for _, module := range l.Modules {
		modules[module.Name] = module
	}
	occupants := map[int]Task{}
	for _, task := range tasks {
		name := source.Module(l.LogicalPath, task.Source.Name)
		occupants[task.Slot] = task
		modules[name] = coq.Module{
			Name: name, LogicalPath: l.LogicalPath, Label: l.Label,
			Object: slotFile(folder, task.Slot, ".vo"), Report: slotFile(folder, task.Slot, ".json"),
		}
	}
	for slot := first; slot < end; slot++ {
		var bundle bytes.Buffer
		if task, ok := occupants[slot]; ok {
			if err := l.pack(&bundle, task, modules); err != nil {
				return err
			}
		}
		if err := coq.WriteFile(slotFile(folder, slot, ".zip"), bundle.Bytes()); err != nil {
			return err
		}
	}
	return nil
}

func (l Library) pack(bundle io.Writer, task Task, modules map[string]coq.Module) (err error) {
	unit := l.Unit
	if unit.Source, err = compile.Read(task.Source); err != nil {
		return err
	}
	for _, sibling := range task.Siblings {
		file, err := compile.Read(sibling)
		if err != nil {
			return err
		}
		unit.Siblings = append(unit.Siblings, file)
	}
	needed := map[string]bool{}
	for _, name := range task.Requires {
		report, err := coq.ReadJSON[coq.Report](modules[name].Report)
		if err != nil {
			return err
		}
		for _, loaded := range append(report.Loaded, name) {
			needed[loaded] = true
		}
	}
	archive := zip.NewWriter(bundle)
	add := func(name string, contents []byte) error {
		entry, err := archive.CreateHeader(&zip.FileHeader{Name: name}) // with no time and no compression
		if err == nil {
			_, err = entry.Write(contents)
		}
		return err
	}
	unit.Modules = nil
	for _, name := range slices.Sorted(maps.Keys(needed)) {
		module := modules[name]
		object, err := os.ReadFile(module.Object)
		module.Object, module.Report = name+".vo", ""
		if err := errors.Join(err, add(module.Object, object)); err != nil {
			return err
		}
		unit.Modules = append(unit.Modules, module)
	}
	description, err := json.Marshal(unit)
	return errors.Join(err, add(unitEntry, description), archive.Close())
}

// Compile compiles the file in a bundle, if it has one. The imports are not in the bundle.
func Compile(installation coq.Installation, bundle string, imports []coq.Import, object, report string, messages io.Writer) error {
	contents, err := os.ReadFile(bundle)
	if err != nil {
		return err
	}
	if len(contents) == 0 {
		return errors.Join(coq.WriteFile(object, nil), coq.WriteFile(report, nil))
	}
	archive, err := zip.NewReader(bytes.NewReader(contents), int64(len(contents)))
	if err != nil {
		return err
	}
	folder, err := os.MkdirTemp("", "bundle")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	if err := os.CopyFS(folder, archive); err != nil {
		return err
	}
	unit, err := coq.ReadJSON[compile.Unit](filepath.Join(folder, unitEntry))
	if err != nil {
		return err
	}
	unit.Imports = imports
	for i := range unit.Modules {
		unit.Modules[i].Object = filepath.Join(folder, unit.Modules[i].Object)
	}
	return compile.Run(installation, unit, object, report, messages)
}

// Place copies each task's results to the files of its module.
func (l Library) Place(tasks []Task, folder string) (err error) {
	slots := map[string]int{}
	for _, task := range tasks {
		slots[source.Module(l.LogicalPath, task.Source.Name)] = task.Slot
	}
	for _, module := range l.Modules {
		err = errors.Join(err,
			coq.CopyFile(slotFile(folder, slots[module.Name], ".vo"), module.Object),
			coq.CopyFile(slotFile(folder, slots[module.Name], ".json"), module.Report))
	}
	return err
}
