"""The passes that handle one unit. A test holds these rows in step with `mlc action passes`."""

def _pass(action, mnemonic, output, flags = []):
    return struct(action = action, mnemonic = mnemonic, output = output, flags = flags)

# From the typed unit to nML. These depend on no setting of a program, so all programs share them.
FRONT_PASSES = [
    _pass("number", "MlNumber", "numbered"),
    _pass("uncurry", "MlUncurry", "nml"),
]

# From nML to assembly.
BACK_PASSES = [
    _pass("cps", "MlCps", "nml", flags = ["cps"]),
    _pass("closure", "MlClosure", "fml"),
    _pass("monadic", "MlMonadic", "mon"),
    _pass("roots", "MlRoots", "fminor"),
    _pass("cminor", "MlCminor", "cminor", flags = ["target"]),
    _pass("codegen", "MlCodegen", "asm", flags = ["target"]),
]

COLLECTORS = ["generational", "copying", "marksweep"]

CPS_VARIANTS = ["none", "naive", "onepass"]
