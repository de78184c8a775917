"""Settings of the build, as targets that rules can read."""

SettingInfo = provider(doc = "The value of a string_flag or a condition.", fields = ["value"])

def _string_flag_impl(ctx):
    value = ctx.build_setting_value
    if ctx.attr.values and value not in ctx.attr.values:
        fail("--{} is \"{}\", but the choices are {}".format(ctx.label, value, ", ".join(ctx.attr.values)))
    return [SettingInfo(value = value)]

string_flag = rule(
    doc = "A setting of the build.",
    implementation = _string_flag_impl,
    attrs = {"values": attr.string_list(doc = "The choices, if there is a fixed set.")},
    build_setting = config.string(flag = True),
)

condition = rule(
    doc = "Tells a rule the outcome of a select.",
    implementation = lambda ctx: [SettingInfo(value = ctx.attr.holds)],
    attrs = {"holds": attr.bool(mandatory = True)},
)

bool_flag = rule(
    doc = "A setting of the build that is on or off.",
    implementation = lambda ctx: [SettingInfo(value = ctx.build_setting_value)],
    build_setting = config.bool(flag = True),
)

def is_for_tools(ctx):
    """Tells whether a rule is in an exec configuration, which Bazel 7 shows by its folder's name alone."""
    return "-exec" in ctx.bin_dir.path
