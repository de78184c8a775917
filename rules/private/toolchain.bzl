"""ml_toolchain: the tools for one target, and the runtime and standard library that they build once."""

load(":actions.bzl", "IN_A_WORKER", "WITH_MAPPED_PATHS", "action_args", "assemble", "declare", "new_compiler", "run_mlc", "transform")
load(":passes.bzl", "COLLECTORS", "CPS_VARIANTS")
load(":providers.bzl", "MlToolInfo")
load(":settings.bzl", "SettingInfo")
load(":target.bzl", "TARGETS")
load(":tool.bzl", "tool_attr")

def _stdlib(compiler):
    interface, library = declare(compiler, "stdlib.interface.pb"), declare(compiler, "stdlib.library.pb")
    args = action_args(compiler, "stdlib", target = compiler.target, interface = interface)
    args.add("-o", library)
    run_mlc(compiler, "MlStdlib", args, [], [library, interface])
    return interface, library

def _object(compiler, mnemonic, action, stem, inputs, **flags):
    args = action_args(compiler, action, target = compiler.target, **flags)
    return assemble(compiler, stem, transform(compiler, mnemonic, args, inputs, declare(compiler, stem + ".s")))

def _ml_toolchain_impl(ctx):
    tools = struct(
        assembler = ctx.attr.assembler[MlToolInfo],
        execution = WITH_MAPPED_PATHS if ctx.attr._maps_paths[SettingInfo].value else IN_A_WORKER,
        linker = ctx.attr.linker[MlToolInfo],
        mlc = ctx.executable.compiler,
        target = ctx.attr.target,
    )
    compiler = new_compiler(ctx, tools)
    interface, stdlib = _stdlib(compiler)
    cpu = ctx.attr._cpu[SettingInfo].value or ctx.attr.cpu
    return [platform_common.ToolchainInfo(
        emulator = ctx.attr.emulator[MlToolInfo] if ctx.attr.emulator else None,
        emulator_flags = ["-cpu", cpu] if cpu and ctx.attr.emulator else [],
        runtimes = {gc: _object(compiler, "MlRuntime", "runtime", "runtime-" + gc, [], gc = gc) for gc in COLLECTORS},
        stdlib = stdlib,
        stdlib_interface = interface,
        stdlib_objects = {cps: _object(compiler, "MlStdlibCode", "stdlib-code", "stdlib-" + cps, [stdlib], cps = cps) for cps in CPS_VARIANTS},
        test_runner = ctx.executable._test_runner,
        tools = tools,
    )]

ml_toolchain = rule(
    doc = "The tools for one target. Register it for `@rules_ml//toolchain:ml_toolchain_type`.",
    implementation = _ml_toolchain_impl,
    attrs = {
        "assembler": tool_attr("GNU as for the target."),
        "compiler": attr.label(doc = "mlc.", default = "//toolchain/host:mlc", allow_files = True, executable = True, cfg = "exec"),
        "cpu": attr.string(doc = "The emulator's `-cpu`. The flag `--@rules_ml//toolchain:cpu` overrides it."),
        "emulator": tool_attr("What runs the target's programs. Without one they run directly.", mandatory = False),
        "linker": tool_attr("GNU ld for the target."),
        "target": attr.string(doc = "The target, as `mlc --target` names it.", default = TARGETS[0], values = TARGETS),
        "_cpu": attr.label(default = "//toolchain:cpu"),
        "_maps_paths": attr.label(default = "//rules/private:maps_paths"),
        "_test_runner": attr.label(default = "//toolchain/host:runner", allow_files = True, executable = True, cfg = "exec"),
    },
    provides = [platform_common.ToolchainInfo],
)
