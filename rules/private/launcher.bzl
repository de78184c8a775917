"""The script that starts a program, or the test runner, from the runfiles."""

_TEMPLATE = """\
#!/bin/sh
# Written by rules_ml.
runfiles=$0.runfiles
[ -d "$runfiles" ] || runfiles=${{RUNFILES_DIR:-$TEST_SRCDIR}}
here=$runfiles/{workspace}
exec {command} "$@"
"""

def quote(text):
    """Makes one word of the shell from any text."""
    return "'" + text.replace("'", "'\\''") + "'"

def runfile(file):
    """The word that names a file of the runfiles."""
    return '"$here"/' + quote(file.short_path)

def tool_words(tool):
    """The words that start an ml_tool.

    Args:
        tool: an MlToolInfo.

    Returns:
        A list of words of the shell.
    """
    if not tool.loader:
        return [runfile(tool.executable)]
    folders = {'"$here"/' + quote(library.short_path.rpartition("/")[0]): None for library in tool.libraries}
    return [runfile(tool.loader), "--inhibit-cache", "--library-path", ":".join(folders.keys()) or "''", runfile(tool.executable)]

def write_launcher(ctx, words, name = None):
    """Writes a script that runs a command with the user's arguments after it.

    Args:
        ctx: the rule's context.
        words: the command, from the functions above.
        name: the file's name, if not the rule's.

    Returns:
        The File.
    """
    launcher = ctx.actions.declare_file(name or ctx.label.name)
    ctx.actions.write(launcher, _TEMPLATE.format(workspace = quote(ctx.workspace_name), command = " ".join(words)), is_executable = True)
    return launcher
