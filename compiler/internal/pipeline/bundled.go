package pipeline

import (
	"io/fs"
	"path"

	"rules_ml/compiler/internal/envelope"
	"rules_ml/lib"
)

// BundledLibraries names the libraries inside the compiler that a program may ask for.
func BundledLibraries() (names []string) {
	folders, _ := lib.Files.ReadDir(".") // The root of embedded files is always there.
	for _, folder := range folders {
		names = append(names, folder.Name())
	}
	return names
}

// Bundled checks one of the BundledLibraries, given the standard library's
// interfaces. It also gives the library's own.
func Bundled(name string, stdlib *envelope.Archive, o *Options) (*Library, *envelope.Archive, error) {
	sources, err := embeddedSources(lib.Files, name, "lib")
	if err != nil {
		return nil, nil, err
	}
	trusting := Options{Target: o.Target, Debug: o.Debug, Validate: o.Validate, Timer: o.Timer, Trusted: true}
	library, err := Typecheck("the library "+name, sources, Dependencies{Direct: []*envelope.Archive{stdlib}}, &trusting)
	return library, library.interfaces, err
}

// embeddedSources reads a folder, whose files messages call by their paths below root.
func embeddedSources(files fs.FS, folder, root string) ([]Source, error) {
	names, err := fs.Glob(files, path.Join(folder, "*"))
	if err != nil {
		return nil, err
	}
	return Map(names, func(name string) (Source, error) {
		data, err := fs.ReadFile(files, name)
		return Source{Path: path.Join(root, name), Data: data}, err
	})
}
