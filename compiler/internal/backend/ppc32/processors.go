package ppc32

import (
	"regexp"
	"strings"
	"sync"

	"rules_ml/compiler/internal/backend"
)

// The families of qemu's models. Code for the first uses no float instruction, and so runs on all. The 602's
// unit has only singles, and that of the e200 and the first two e500 has other instructions.
var (
	withoutUnit = family(`40[135].*|npe4.*|stb\d+|x2vp\d+|iop480|cobra|440(-xilinx|g.*|sp.*)?|602|e200.*|e300c2|e500(v[12].*|_v\d+)?|mpc8(xx|\d\dt?)|mgt823|powerquicc|mpc832.*|mpc85\d\d.*|mpc55\d\d.*`)
	withUnit    = family(`440ep.*|440-xilinx-w-dfpu|460ex.*|60[134].*|7[45]\d.*|e300.*|e500mc|e600|g[234].*|mpc(5xx|5\d\d|52xx|603|74\d\d|8[236]\d\d|82xx).*|rcpu|mgt560|ppc(32)?|apollo.*|arthur|conan/doyle|gekko|gold(eneye|finger)|lonestar|mach5|max|nitro|powerquicc-ii|sirocco|stretch|typhoon|vaillant|vanilla|vger`)
)

func family(names string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(?i:` + names + `)$`) })
}

// processor takes what qemu's -cpu does: a model, and any properties after a comma.
func processor(name string) (p backend.Processor, known bool) {
	model, _, _ := strings.Cut(name, ",")
	if withoutUnit().MatchString(model) {
		return backend.Processor{SoftFloat: true}, true
	}
	return p, withUnit().MatchString(model)
}
