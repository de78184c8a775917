"""The script that starts a program, or the test runner, from the runfiles."""

_TEMPLATE = """\
#!/bin/sh
# Written by rules_ml.
case $0 in /*) self=$0 ;; *) self=$PWD/$0 ;; esac
# The runfiles are this program's own, or those of a program that has it in its data.
for runfiles in "$self.runfiles" "$RUNFILES_DIR" "$TEST_SRCDIR" "${{self%.runfiles/*}}.runfiles" \\
  "${{RUNFILES_MANIFEST_FILE%_manifest}}" "${{RUNFILES_MANIFEST_FILE%/MANIFEST}}" "$PWD/.." ""; do
  here=$runfiles/{workspace}
  [ ! -e {launcher} ] || break
done
[ "$runfiles" ] || {{ printf '%s: cannot find its runfiles. Set RUNFILES_DIR.\\n' "$0" >&2; exit 127; }}
export RUNFILES_DIR="$runfiles"
{before}exec {command} "$@"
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

def write_launcher(ctx, words, name = None, chdir = False):
    """Writes a script that runs a command with the user's arguments after it.

    Args:
        ctx: the rule's context.
        words: the command, from the functions above.
        name: the file's name, if not the rule's.
        chdir: whether the command starts in the package's folder of the runfiles.

    Returns:
        The File.
    """
    launcher = ctx.actions.declare_file(name or ctx.label.name)
    before = 'cd "$here"/{} || exit\n'.format(quote(launcher.short_path.rpartition("/")[0]))
    script = _TEMPLATE.format(before = before if chdir else "", workspace = quote(ctx.workspace_name), launcher = runfile(launcher), command = " ".join(words))
    ctx.actions.write(launcher, script, is_executable = True)
    return launcher
