"""The attributes for warnings, and the search for the sources that Coq wrote."""

_ExtractedInfo = provider(doc = "What a target in `srcs` has from Coq.", fields = {"files": "depset of File"})

def _extracted(targets):
    return depset(transitive = [target[_ExtractedInfo].files for target in targets if _ExtractedInfo in target])

def _find_extracted_impl(target, ctx):
    if ctx.rule.kind == "coq_extraction":
        return [_ExtractedInfo(files = target[DefaultInfo].files)]
    return [_ExtractedInfo(files = _extracted(ctx.rule.attr.srcs))] if ctx.rule.kind == "filegroup" else []

# A provider would not do, since `srcs` may name one of an extraction's `outs`.
find_extracted = aspect(implementation = _find_extracted_impl, attr_aspects = ["srcs"], apply_to_generating_rules = True)

WARNING_ATTRS = {
    "alerts": attr.string(doc = "The alerts to turn on or off, as for OCaml's `-alert`."),
    "warn_error": attr.string(doc = "The warnings that fail the build, as for OCaml's `-warn-error`."),
    "warnings": attr.string(doc = "The warnings to turn on or off, as for OCaml's `-w`."),
}

def add_warnings(ctx, args, display_path):
    """Adds the flags for WARNING_ATTRS to those of MlTypecheck.

    Args:
        ctx: the context of a rule whose `srcs` have the aspect find_extracted.
        args: an Args object.
        display_path: gives a source's path in messages.
    """
    for flag, value in [("w", ctx.attr.warnings), ("warn-error", ctx.attr.warn_error), ("alert", ctx.attr.alerts)]:
        args.add_all([part for part in value.split(" ") if part], format_each = "--" + flag + "=%s")
    extracted = {file: None for file in _extracted(ctx.attr.srcs).to_list()}
    args.add_all([display_path(file) for file in ctx.files.srcs if file in extracted], format_each = "--extracted=%s")
