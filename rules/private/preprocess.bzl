"""The attribute `preprocess`."""

load(":actions.bzl", "declare")
load(":providers.bzl", "MlToolInfo")
load(":tool.bzl", "add_tool")

PREPROCESS_ATTRS = {
    "preprocess": attr.label(doc = "A program or an `ml_tool` that is given each source, and prints the text to compile.", cfg = "exec", allow_files = True),
    "preprocess_args": attr.string_list(doc = "Its arguments. The source comes last, or in the place of `{src}`."),
    "preprocess_data": attr.label_list(doc = "Other files that it reads, which `$(execpath ...)` may name.", allow_files = True),
}

def preprocess(ctx, compiler, source, display):
    """Declares the action that runs the rule's preprocessor.

    Args:
        ctx: the context of a rule with PREPROCESS_ATTRS.
        compiler: from new_compiler.
        source: a .ml or .mli File.
        display: its path in messages.

    Returns:
        The File to compile, which is `source` if there is no preprocessor.
    """
    tool = ctx.attr.preprocess
    if not tool:
        if ctx.attr.preprocess_args or ctx.attr.preprocess_data:
            fail("`preprocess_args` and `preprocess_data` need `preprocess`")
        return source
    output = declare(compiler, "preprocessed/" + source.basename)
    args = ctx.actions.args().add_all(["action", "preprocess", source, "-o", output]).add(display, format = "--display=%s")
    if MlToolInfo in tool:
        tools = tool[MlToolInfo].files
        add_tool(args, "--tool", tool[MlToolInfo])
    elif tool[DefaultInfo].files_to_run.executable:
        tools = [tool[DefaultInfo].files_to_run]
        args.add(tools[0].executable, format = "--tool=%s")
    else:
        fail("`preprocess` must be a program or an ml_tool, and {} is neither".format(tool.label))
    args.add_all([ctx.expand_location(word, ctx.attr.preprocess_data) for word in ctx.attr.preprocess_args], format_each = "--tool=%s")

    # No worker runs it, so that the sandbox holds the tool to its inputs.
    ctx.actions.run(
        executable = compiler.mlc,
        arguments = [args],
        inputs = [source] + ctx.files.preprocess_data,
        tools = tools,
        outputs = [output],
        mnemonic = "MlPreprocess",
        progress_message = "MlPreprocess %{output}",
        toolchain = None,
    )
    return output
