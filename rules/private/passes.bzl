"""The compiler's table of passes. A test holds these rows in step with `mlc action passes --all`."""

def _pass(action, mnemonic, output, flags = [], extension = None):
    return struct(action = action, mnemonic = mnemonic, output = output, flags = flags, extension = extension or "." + output + ".pb")

# From a library's sources to a typed unit for each module.
TYPECHECK = _pass("typecheck", "MlTypecheck", "eml", flags = ["target"])

# From the typed unit to nML. These depend on no setting of a program, so all programs share them.
FRONT_PASSES = [
    _pass("number", "MlNumber", "numbered"),
    _pass("uncurry", "MlUncurry", "nml"),
]

# The unit that starts a program, at -O0 and at -O2.
ENTRY = _pass("entry", "MlEntry", "nml")
OPTIMIZE = _pass("optimize", "MlOptimize", "nml", flags = ["target"])

# From nML to assembly.
BACK_PASSES = [
    _pass("cps", "MlCps", "nml", flags = ["cps"], extension = ".cps.pb"),
    _pass("closure", "MlClosure", "fml", flags = ["proved"]),
    _pass("monadic", "MlMonadic", "mon", flags = ["proved"]),
    _pass("roots", "MlRoots", "fminor"),
    _pass("cminor", "MlCminor", "cminor", flags = ["target", "proved"]),
    _pass("codegen", "MlCodegen", "asm", flags = ["target", "cpu"], extension = ".s"),
]

COLLECTORS = ["generational", "copying", "marksweep"]

CPS_VARIANTS = ["none", "naive", "onepass"]
