"""Where Debian's packages come from."""

load(":default_mirrors.bzl", "DEFAULT_MIRRORS")

MIRROR_VARIABLE = "RULES_ML_DEBIAN_MIRROR"

def find_mirrors(ctx):
    """Returns the addresses to try in turn.

    Args:
        ctx: a repository rule's context.

    Returns:
        Those of the variable, or else those of the machine's apt sources; and then the archive's own.
    """
    found = ctx.os.environ.get(MIRROR_VARIABLE, "")
    if not found and ctx.which("bash"):
        script = ctx.path(Label(":BUILD.bazel")).dirname.dirname.dirname.get_child("tools", "bazel", "debian-mirror")
        found = ctx.execute(["bash", script, "--all"]).stdout
    mirrors = [url.rstrip("/") for url in found.replace("\n", " ").split(" ") + DEFAULT_MIRRORS if url]
    if not mirrors:
        fail("rules_ml takes its tools from a Debian mirror, and this machine names none: pass --repo_env={}=URL.".format(MIRROR_VARIABLE))
    return {url: None for url in mirrors}.keys()
