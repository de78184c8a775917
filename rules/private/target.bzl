"""How a build chooses its target.

In order: a tool is built for the machine that runs it; then come a program's `target`, the flag //toolchain:target and
a target platform other than the host's; and else the target is PowerPC.
"""

load(":proved.bzl", "PROVED_ATTRIBUTE")
load(":settings.bzl", "SettingInfo", "is_for_tools")

# The first is the default.
TARGETS = ["ppc32", "amd64"]

# The target that has no kernel.
BARE = "baremetal_ppc32"

_AUTO = "auto"
_FLAG = str(Label("//toolchain:target"))
_ATTRIBUTE = str(Label("//rules/private:target_attribute"))
_PLATFORMS = "//command_line_option:platforms"
_HOST_PLATFORM = "//command_line_option:host_platform"

def _platform_target(ctx):
    """Returns the target that the platform asks for. No toolchain matches "none"."""
    known = {"amd64": [ctx.attr._linux, ctx.attr._x86_64], "ppc32": [ctx.attr._linux, ctx.attr._ppc32], BARE: [ctx.attr._none, ctx.attr._ppc32]}
    for target, constraints in known.items():
        if all([ctx.target_platform_has_constraint(c[platform_common.ConstraintValueInfo]) for c in constraints]):
            return target
    return "none"

def _choose(ctx):
    if is_for_tools(ctx):
        return _platform_target(ctx)
    for setting in [ctx.attr._attribute, ctx.attr._flag]:
        if setting[SettingInfo].value != _AUTO:
            return setting[SettingInfo].value
    platforms = ctx.fragments.platform
    return TARGETS[0] if platforms.platform == platforms.host_platform else _platform_target(ctx)

chosen_target = rule(
    doc = "The target of this configuration, for the `flag_values` of a config_setting.",
    implementation = lambda ctx: [config_common.FeatureFlagInfo(value = _choose(ctx))],
    attrs = {
        "_attribute": attr.label(default = _ATTRIBUTE),
        "_flag": attr.label(default = _FLAG),
        "_linux": attr.label(default = "@platforms//os:linux"),
        "_none": attr.label(default = "@platforms//os:none"),
        "_ppc32": attr.label(default = "@platforms//cpu:ppc32"),
        "_x86_64": attr.label(default = "@platforms//cpu:x86_64"),
    },
    fragments = ["platform"],
)

def _apply_attributes(settings, attrs):
    on_host = [platform for platform in settings[_PLATFORMS] if platform != settings[_HOST_PLATFORM]] == []
    otherwise = TARGETS[0] if settings[_FLAG] == _AUTO and on_host else settings[_FLAG]

    # Asking for what the build has chosen anyway makes no second configuration.
    return {_ATTRIBUTE: _AUTO if attrs.target == otherwise else attrs.target, PROVED_ATTRIBUTE: attrs.proved}

_ATTRIBUTES = [_ATTRIBUTE, PROVED_ATTRIBUTE]

program_transition = transition(implementation = _apply_attributes, inputs = [_FLAG, _HOST_PLATFORM, _PLATFORMS], outputs = _ATTRIBUTES)

TARGET_CHOICES = [_AUTO] + TARGETS + [BARE]

forget_attributes = transition(implementation = lambda _settings, _attrs: {_ATTRIBUTE: _AUTO, PROVED_ATTRIBUTE: False}, inputs = [], outputs = _ATTRIBUTES)

def _host_program_impl(ctx):
    link = ctx.actions.declare_file(ctx.label.name)
    ctx.actions.symlink(output = link, target_file = ctx.executable.actual, is_executable = True)
    return [DefaultInfo(executable = link)]

host_program = rule(
    doc = "A program that is built once, whatever the `target` and `proved` of the rules that use it.",
    implementation = _host_program_impl,
    attrs = {"actual": attr.label(allow_files = True, executable = True, mandatory = True, cfg = forget_attributes)},
    executable = True,
)
