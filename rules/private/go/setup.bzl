"""Sets rules_go up with the machine's Go."""

load("@io_bazel_rules_go//go:deps.bzl", "go_host_sdk", "go_register_nogo", "go_register_toolchains", "go_rules_dependencies")

# buildifier: disable=bzl-visibility
load("@io_bazel_rules_go//go/private:polyfill_bazel_features.bzl", "polyfill_bazel_features")

# buildifier: disable=unnamed-macro
def go_setup():
    """For a WORKSPACE file. What the workspace has declared already stays as it is."""
    go_rules_dependencies()
    if not native.existing_rule("go_sdk"):
        go_register_toolchains(version = "host")

def _go_sdk_impl(_):
    # As go_rules_dependencies does: Debian's bazel_features is too old for rules_go.
    polyfill_bazel_features(name = "io_bazel_rules_go_bazel_features")
    go_host_sdk(name = "go_sdk", register_toolchains = False)
    go_register_nogo(nogo = "@io_bazel_rules_go//:default_nogo")

go_sdk = module_extension(doc = "The same, for MODULE.bazel.", implementation = _go_sdk_impl)
