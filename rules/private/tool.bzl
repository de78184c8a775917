"""Programs that toolchains run, each with the loader and libraries that it needs."""

load(":providers.bzl", "MlToolInfo")

def _ml_tool_impl(ctx):
    if ctx.files.libraries and not ctx.file.loader:
        fail("`libraries` needs a `loader`")
    return [MlToolInfo(
        executable = ctx.file.executable,
        files = depset([ctx.file.executable] + ctx.files.loader + ctx.files.libraries + ctx.files.data),
        libraries = ctx.files.libraries,
        loader = ctx.file.loader,
    )]

ml_tool = rule(
    doc = "A program for a toolchain, such as an assembler or an emulator.",
    implementation = _ml_tool_impl,
    attrs = {
        "data": attr.label_list(doc = "Other files that the program reads.", allow_files = True),
        "executable": attr.label(doc = "The program.", allow_single_file = True, mandatory = True),
        "libraries": attr.label_list(doc = "The shared libraries that the loader gives it.", allow_files = True),
        "loader": attr.label(doc = "A glibc dynamic loader to start it with, in place of the machine's.", allow_single_file = True),
    },
    provides = [MlToolInfo],
)

def tool_attr(doc, mandatory = True):
    return attr.label(doc = doc, cfg = "exec", mandatory = mandatory, providers = [MlToolInfo])

def _folder(file):
    return file.dirname

def add_tool(args, flag, tool):
    """Adds the command that runs a tool to an action's arguments, each word as the value of a flag.

    Args:
        args: an Args object.
        flag: such as "--tool".
        tool: an MlToolInfo.
    """
    word = flag + "=%s"
    if tool.loader:
        args.add_all([tool.loader, "--inhibit-cache", "--library-path"], format_each = word)
        args.add_joined(tool.libraries, map_each = _folder, uniquify = True, join_with = ":", format_joined = word, omit_if_empty = False)
    args.add(tool.executable, format = word)
