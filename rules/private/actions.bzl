"""The actions that run mlc. docs/cli.md gives their command lines."""

load(":passes.bzl", "BACK_PASSES", "FRONT_PASSES")
load(":providers.bzl", "MlUnitInfo")
load(":tool.bzl", "add_tool")

ML_TOOLCHAIN = Label("//toolchain:ml_toolchain_type")

# One persistent process serves the actions of every mnemonic: starting one in a sandbox costs more than most passes.
IN_A_WORKER = {
    "requires-worker-protocol": "json",
    "supports-multiplex-workers": "1",
    "supports-workers": "1",
    "worker-key-mnemonic": "Mlc",
}

# Mapped paths exist only in a sandbox, and Bazel 7 gives a worker none.
WITH_MAPPED_PATHS = {"supports-path-mapping": "1"}

def new_compiler(ctx, tools):
    """Returns what the functions below need: a rule's context, and the tools of an ml_toolchain."""
    return struct(
        actions = ctx.actions,
        assembler = tools.assembler,
        checker = tools.checker,
        cpu = tools.cpu,
        debug = ctx.var["COMPILATION_MODE"] == "dbg",
        execution = tools.execution,
        folder = ctx.label.name + ".ml_files",
        linker = tools.linker,
        linker_script = tools.linker_script,
        mlc = tools.mlc,
        target = tools.target,
    )

def declare(compiler, path):
    """Declares an output in the rule's own folder."""
    return compiler.actions.declare_file(compiler.folder + "/" + path)

def action_args(compiler, action, **flags):
    """Starts the command line of `mlc action`.

    Args:
        compiler: from new_compiler.
        action: the action's name.
        **flags: strings, booleans or Files, each given as --NAME=VALUE. One that is None is left out.

    Returns:
        An Args object.
    """
    args = compiler.actions.args()
    args.set_param_file_format("multiline")
    args.use_param_file("@%s", use_always = True)
    args.add_all(["action", action])
    if compiler.debug:
        args.add("-g")
    for name, value in flags.items():
        if value != None:
            args.add(value, format = "--" + name + "=%s")
    return args

def run_mlc(compiler, mnemonic, args, inputs, outputs):
    compiler.actions.run(
        executable = compiler.mlc,
        arguments = [args],
        inputs = inputs,
        outputs = outputs,
        mnemonic = mnemonic,
        progress_message = mnemonic + " %{output}",
        execution_requirements = compiler.execution,
        toolchain = None,
    )

def transform(compiler, mnemonic, args, inputs, output, also_reads = []):
    """Finishes and runs an action of the form `-o OUTPUT INPUT...`.

    Args:
        compiler: from new_compiler.
        mnemonic: the action's mnemonic.
        args: from action_args.
        inputs: list of File.
        output: a File.
        also_reads: depsets of the files that flags name.

    Returns:
        The output.
    """
    args.add("-o", output)
    args.add_all(inputs)
    run_mlc(compiler, mnemonic, args, depset(inputs, transitive = also_reads), [output])
    return output

def _run_binutil(compiler, mnemonic, action, tool, inputs, output, script = None, **flags):
    args = action_args(compiler, action, target = compiler.target, **(flags | {"linker-script": script}))
    add_tool(args, "--tool", tool)
    return transform(compiler, mnemonic, args, inputs, output, also_reads = [tool.files, depset([script] if script else [])])

def assemble(compiler, stem, assembly):
    return _run_binutil(compiler, "MlAssemble", "assemble", compiler.assembler, [assembly], declare(compiler, stem + ".o"))

def link(compiler, objects, output, strip):
    return _run_binutil(compiler, "MlLink", "link", compiler.linker, objects, output, compiler.linker_script, strip = strip)

def proved_flag(compiler):
    """Returns the value of --proved, for action_args."""
    return True if compiler.checker else None

def pass_args(compiler, row, cps = "none", **flags):
    """Starts the command line of a row of passes.bzl, with its own flags and some more."""
    settings = {"cps": cps, "cpu": compiler.cpu, "proved": proved_flag(compiler), "target": compiler.target}
    return action_args(compiler, row.action, **({flag: settings[flag] for flag in row.flags} | flags))

def _run_passes(compiler, passes, stem, source, cps):
    """Runs each pass on the output of the one before, and returns a list of (IR, File)."""
    results = []
    for row in passes:
        if "cps" in row.flags and cps == "none":
            continue
        source = transform(compiler, row.mnemonic, pass_args(compiler, row, cps), [source], declare(compiler, stem + row.extension))
        results.append((row.output, source))
    return results

def validate(compiler, path, files, action = "validate", assembly = None, **flags):
    """Declares a validation action.

    Args:
        compiler: from new_compiler.
        path: names the output, which is empty.
        files: the action's inputs.
        action: `validate`, or the action of the toolchain that made `assembly`.
        assembly: the File that must be the code that was validated, if any.
        **flags: the action's other flags.

    Returns:
        The output.
    """
    args = action_args(compiler, action, target = compiler.target, **flags)
    if assembly:
        args.add(assembly, format = "--assembly=%s")
    return transform(compiler, "MlValidate", args, files, declare(compiler, path), [depset([assembly] if assembly else [])])

def prove(compiler, path, args, files, also_reads = []):
    """Declares a validation action that runs mlcheck, if the build is proved.

    Args:
        compiler: from new_compiler.
        path: names the output, which is empty.
        args: from action_args.
        files: the action's inputs.
        also_reads: depsets of the files that flags name.

    Returns:
        The output, or None.
    """
    if not compiler.checker:
        return None
    args.add(compiler.checker, format = "--checker=%s")
    return transform(compiler, "MlProve", args, files, declare(compiler, path), also_reads + [depset([compiler.checker])])

def compile_front(compiler, stem, eml):
    """Takes a typed unit to nML.

    Args:
        compiler: from new_compiler.
        stem: names the outputs.
        eml: the File that MlTypecheck wrote.

    Returns:
        A dict from IR to File, and the File that validates these passes.
    """
    irs = dict([("eml", eml)] + _run_passes(compiler, FRONT_PASSES, stem, eml, "none"))
    return irs, validate(compiler, stem + ".front.validated", irs.values())

def compile_back(compiler, stem, irs, cps):
    """Takes a unit from nML to an object.

    Args:
        compiler: from new_compiler.
        stem: names the outputs.
        irs: a dict from IR to File, in order, of all the unit's IRs up to "nml".
        cps: the CPS variant.

    Returns:
        An MlUnitInfo.
    """
    results = _run_passes(compiler, BACK_PASSES, stem, irs["nml"], cps)
    assembly = results[-1][1]
    stored = [file for _, file in results[:-1]]
    return MlUnitInfo(
        irs = struct(**(irs | dict(results))),
        object = assemble(compiler, stem, assembly),
        proof = prove(compiler, stem + ".proved", action_args(compiler, "prove", target = compiler.target), irs.values() + stored),
        validation = validate(compiler, stem + ".back.validated", [irs["nml"]] + stored, assembly = assembly, cpu = compiler.cpu),
    )
