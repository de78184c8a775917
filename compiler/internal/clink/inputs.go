package clink

import (
	"bytes"
	"cmp"
	"debug/elf"
	"fmt"

	"rules_ml/compiler/internal/backend"
)

// Check fails if an object, or one in an archive, cannot run beside the target's code.
func Check(path string, data []byte, target backend.Facts, p backend.Processor) (err error) {
	if bytes.HasPrefix(data, []byte(archiveMagic)) {
		members(data, func(name string, member []byte) {
			if bytes.HasPrefix(member, []byte(elf.ELFMAG)) {
				err = cmp.Or(err, checkObject(fmt.Sprintf("%s(%s)", path, name), member, target, p))
			}
		})
		return err
	}
	// A thin archive, or a script such as Debian's libm.a, only names other files.
	if bytes.HasPrefix(data, []byte("!<thin>\n")) || bytes.HasPrefix(data, []byte("/*")) {
		return nil
	}
	return checkObject(path, data, target, p)
}

func checkObject(name string, data []byte, target backend.Facts, p backend.Processor) error {
	file, err := elf.NewFile(bytes.NewReader(data))
	if err != nil {
		return fmt.Errorf("%s is neither an object file nor a static library", name)
	}
	if file.Machine != target.ELFMachine || (file.Class == elf.ELFCLASS64) != (target.Machine.WordBytes == 8) || (file.Data == elf.ELFDATA2MSB) != target.Machine.BigEndian {
		return fmt.Errorf("%s was built for %s, but the target is %s\nHint: Compile it with %sgcc, or choose another target",
			name, machineName(file), target.Name, target.ToolPrefix)
	}
	switch abi := floatABI(file); {
	case abi == hardFloat && p.SoftFloat:
		return fmt.Errorf("%s passes floats in a floating-point unit, but this processor of the target %s has none\nHint: Compile it with -msoft-float", name, target.Name)
	case abi == softFloat && !p.SoftFloat:
		return fmt.Errorf("%s passes floats as words, but this processor of the target %s has a floating-point unit\nHint: Compile it with -mhard-float, or choose another processor", name, target.Name)
	}
	return nil
}

func machineName(file *elf.File) string {
	switch {
	case file.Machine == elf.EM_X86_64 && file.Class == elf.ELFCLASS64:
		return "amd64"
	case file.Machine == elf.EM_PPC && file.Data == elf.ELFDATA2MSB:
		return "ppc32"
	default:
		return fmt.Sprintf("another machine (%s, %s, %s)", file.Machine, file.Class, file.Data)
	}
}

// The values of PowerPC's attribute for the passing of floats.
const (
	floatTag  = 4
	hardFloat = 1
	softFloat = 2
)

// floatABI gives 0 if the object does not say. The attribute has the lowest tag, so it is the first.
func floatABI(file *elf.File) byte {
	const first = len("A....gnu\x00\x01....")
	if section := file.Section(".gnu.attributes"); section != nil && file.Machine == elf.EM_PPC {
		if data, err := section.Data(); err == nil && len(data) > first+1 && data[first] == floatTag {
			return data[first+1] & 3
		}
	}
	return 0
}
