"""ml_toolchain: the tools for one target, and the runtime and standard library that they build once."""

load(":actions.bzl", "IN_A_WORKER", "WITH_MAPPED_PATHS", "action_args", "assemble", "declare", "new_compiler", "prove", "proved_flag", "run_mlc", "transform", "validate")
load(":passes.bzl", "COLLECTORS", "CPS_VARIANTS")
load(":providers.bzl", "MlToolInfo")
load(":settings.bzl", "SettingInfo")
load(":target.bzl", "BARE", "TARGETS")
load(":tool.bzl", "tool_attr")

def _stdlib(compiler):
    interface, library = declare(compiler, "stdlib.interface.pb"), declare(compiler, "stdlib.library.pb")

    # The IRs before nML are in no file, so this action runs their checkers itself.
    args = action_args(compiler, "stdlib", target = compiler.target, interface = interface, validate = True)
    args.add("-o", library)
    run_mlc(compiler, "MlStdlib", args, [], [library, interface])
    return interface, library

def _code(compiler, mnemonic, action, proving, stem, inputs, **flags):
    """Returns an object file of the toolchain, and the Files that validate and prove it."""
    flags["cpu"] = compiler.cpu
    args = action_args(compiler, action, target = compiler.target, proved = proved_flag(compiler), **flags)
    assembly = transform(compiler, mnemonic, args, inputs, declare(compiler, stem + ".s"))
    return struct(
        object = assemble(compiler, stem, assembly),
        proof = prove(compiler, stem + ".proved", action_args(compiler, proving, target = compiler.target, **flags), [assembly]),
        validation = validate(compiler, stem + ".validated", inputs, action, assembly, proved = proved_flag(compiler), **flags),
    )

def _ml_toolchain_impl(ctx):
    if ctx.attr.target != BARE and (ctx.file.board or ctx.file.linker_script):
        fail("`board` and `linker_script` are for the target " + BARE)
    cpu = ctx.attr._cpu[SettingInfo].value or ctx.attr.cpu
    tools = struct(
        assembler = ctx.attr.assembler[MlToolInfo],
        checker = ctx.attr._checker[SettingInfo].value,
        cpu = cpu if cpu and ctx.attr.target != "amd64" else None,
        execution = WITH_MAPPED_PATHS if ctx.attr._maps_paths[SettingInfo].value else IN_A_WORKER,
        linker = ctx.attr.linker[MlToolInfo],
        linker_script = ctx.file.linker_script,
        mlc = ctx.executable.compiler,
        target = ctx.attr.target,
    )
    compiler = new_compiler(ctx, tools)
    interface, stdlib = _stdlib(compiler)
    runtimes = {gc: _code(compiler, "MlRuntime", "runtime", "prove-runtime", "runtime-" + gc, [], gc = gc) for gc in COLLECTORS}
    libraries = {cps: _code(compiler, "MlStdlibCode", "stdlib-code", "prove-stdlib", "stdlib-" + cps, [stdlib], cps = cps) for cps in CPS_VARIANTS}
    return [platform_common.ToolchainInfo(
        board_objects = [assemble(compiler, "board", ctx.file.board)] if ctx.file.board else [],
        emulator = ctx.attr.emulator[MlToolInfo] if ctx.attr.emulator else None,
        emulator_flags = (["-cpu", cpu] if cpu and ctx.attr.emulator else []) + ctx.attr.emulator_flags,
        proofs = {code.object: code.proof for code in runtimes.values() + libraries.values()},
        runtimes = {gc: code.object for gc, code in runtimes.items()},
        stdlib = stdlib,
        stdlib_interface = interface,
        stdlib_objects = {cps: code.object for cps, code in libraries.items()},
        test_runner = ctx.executable._test_runner,
        tools = tools,
        # A program asks for the validations of the objects that it links, and so pays for no others.
        validations = {code.object: code.validation for code in runtimes.values() + libraries.values()},
    )]

ml_toolchain = rule(
    doc = "The tools for one target. Register it for `@rules_ml//toolchain:ml_toolchain_type`.",
    implementation = _ml_toolchain_impl,
    attrs = {
        "assembler": tool_attr("GNU as for the target."),
        "board": attr.label(doc = "With no kernel: assembly with the board's `_start` and `board_put`.", allow_single_file = True),
        "compiler": attr.label(doc = "mlc.", default = "//toolchain/host:mlc", allow_files = True, executable = True, cfg = "exec"),
        "cpu": attr.string(doc = "The processor, as qemu names it: it chooses the instructions and the emulator's `-cpu`. The flag `--@rules_ml//toolchain:cpu` overrides it."),
        "emulator": tool_attr("What runs the target's programs. Without one they run directly.", mandatory = False),
        "emulator_flags": attr.string_list(doc = "Arguments for the emulator, which come just before the program."),
        "linker": tool_attr("GNU ld for the target."),
        "linker_script": attr.label(doc = "With no kernel: the script that gives the board's memory.", allow_single_file = True),
        "target": attr.string(doc = "The target, as `mlc --target` names it.", default = TARGETS[0], values = TARGETS + [BARE]),
        "_checker": attr.label(default = "//rules/private:checker"),
        "_cpu": attr.label(default = "//toolchain:cpu"),
        "_maps_paths": attr.label(default = "//rules/private:maps_paths"),
        "_test_runner": attr.label(default = "//toolchain/host:runner", allow_files = True, executable = True, cfg = "exec"),
    },
    provides = [platform_common.ToolchainInfo],
)
