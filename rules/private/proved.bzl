"""How a build chooses whether mlcheck judges its code.

A program's `proved` chooses for it and for its libraries, and the flag //toolchain:proved for all but tools. Only a
configuration that has chosen so depends on mlcheck, and so from a checkout on Coq.
"""

load(":settings.bzl", "SettingInfo", "is_for_tools")

PROVED_ATTRIBUTE = str(Label("//rules/private:proved_attribute"))

def _chosen_proved_impl(ctx):
    # Tools are optimised, and mlcheck is one of them.
    proved = ctx.attr._attribute[SettingInfo].value or ctx.attr._flag[SettingInfo].value and not is_for_tools(ctx)
    return [config_common.FeatureFlagInfo(value = str(proved))]

chosen_proved = rule(
    doc = "Whether this configuration is proved, for the `flag_values` of a config_setting.",
    implementation = _chosen_proved_impl,
    attrs = {
        "_attribute": attr.label(default = PROVED_ATTRIBUTE),
        "_flag": attr.label(default = "//toolchain:proved"),
    },
)

optional_tool = rule(
    doc = "Tells a rule of a program, or of None, as a select decides.",
    implementation = lambda ctx: [SettingInfo(value = ctx.executable.tool)],
    attrs = {"tool": attr.label(allow_files = True, executable = True, cfg = "exec")},
)
