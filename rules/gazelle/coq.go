package gazelle

import (
	"cmp"
	"errors"
	"io/fs"
	"log"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/bazel-contrib/bazel-gazelle/v2/rule"
	"github.com/bazelbuild/bazel-gazelle/language"

	"rules_ml/toolchain/coq/source"
)

// A mapping gives a folder its logical path, as coqc's -Q does.
type mapping struct {
	logicalPath string
	// inherited is set if it is that of a folder above, with the names between.
	inherited bool
	// binding is set if a _CoqProject or a directive gives it, so that existing rules must follow.
	binding bool
	project *coqProject // nil unless the folder is in the project that maps it
}

var (
	coqName = regexp.MustCompile(`^[\pL_][\pL\pN_']*$`)
	verilog = regexp.MustCompile(`(?m)^\s*endmodule\b`)
)

// mappingOf returns a folder's mapping, which is the zero one if nothing gives any.
func (l *ml) mappingOf(args language.GenerateArgs) mapping {
	for _, at := range []func(folder string) (mapping, bool){
		func(folder string) (mapping, bool) { return l.declaredMapping(folder, args.Config.RepoRoot) },
		func(folder string) (mapping, bool) {
			return mapping{logicalPath: l.inUse[folder]}, l.inUse[folder] != ""
		},
	} {
		var below []string
		for folder := path.Clean(args.Rel); ; folder = path.Dir(folder) {
			if m, found := at(folder); found {
				m.inherited, m.logicalPath = len(below) > 0, strings.Trim(source.Qualify(m.logicalPath, strings.Join(below, ".")), ".")
				return m
			}
			// Coq does not look into a folder whose name is not one of its own.
			if !coqName.MatchString(path.Base(folder)) {
				break
			}
			below = slices.Insert(below, 0, path.Base(folder))
		}
	}
	return mapping{}
}

func (l *ml) declaredMapping(folder, workspace string) (m mapping, found bool) {
	if logicalPath, directed := l.directed[folder]; directed {
		return mapping{logicalPath: logicalPath, binding: true}, true
	}
	for _, project := range l.coqProjects(workspace) {
		if logicalPath, maps := project.roots[folder]; maps && project.holds(folder) {
			return mapping{logicalPath: logicalPath, binding: true, project: project}, true
		} else if maps && !found {
			m, found = mapping{logicalPath: logicalPath, binding: true}, true
		}
	}
	return m, found
}

// admits reports whether a .v file that is in no rule belongs in one.
func (m mapping) admits(file string, args language.GenerateArgs) bool {
	whole := path.Join(args.Rel, file)
	if text, _ := readText(os.DirFS(args.Dir), file); verilog.MatchString(text) {
		return false
	}
	switch {
	case m.project != nil && !m.project.compiles(whole):
		log.Printf("%s is in no rule: %s does not list it", whole, m.project.path)
	case !coqName.MatchString(stem(file)):
		log.Printf("%s is in no rule: Coq cannot call a module %q", whole, stem(file))
	default:
		return true
	}
	return false
}

// placeCoq gives a .v file to the package's one coq_library, or else to the one that is named as the folder.
func (p *pkg) placeCoq(file string) {
	libraries := slices.DeleteFunc(slices.Clone(p.targets), func(t *target) bool { return t.kind != coqLibraryKind })
	if len(libraries) == 1 {
		p.add(libraries[0], file, file)
		return
	}
	p.add(p.named(coqLibraryKind, path.Base(cmp.Or(p.Rel, "theories")), "_coq"), file, file)
}

// describeCoq sets the attributes that come from the folder's mapping, and returns what the sources require.
func (t *target) describeCoq(r *rule.Rule, m mapping, dir string) (n needs) {
	n.logicalPath = m.logicalPath
	if t.old != nil && (t.kind != coqLibraryKind || !m.binding || isKept(t.old, "logical_path")) {
		n.logicalPath = t.old.AttrString("logical_path")
		if written := t.old.Attr("logical_path"); written != nil {
			r.SetAttr("logical_path", unchanged{written})
		}
	} else if n.logicalPath != "" {
		r.SetAttr("logical_path", n.logicalPath)
	}
	if t.kind == coqLibraryKind && m.project != nil && len(m.project.flags) > 0 {
		r.SetAttr("flags", m.project.flags)
	}
	for _, file := range t.files {
		text, err := readText(os.DirFS(dir), file)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			log.Print(err)
		}
		n.unread = n.unread || err != nil
		n.requires, n.own = append(n.requires, source.Requires(text)...), append(n.own, source.Module(n.logicalPath, file))
	}
	return n
}
