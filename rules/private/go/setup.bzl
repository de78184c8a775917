"""Sets rules_go up in a WORKSPACE file, unless the workspace has done so."""

load("@io_bazel_rules_go//go:deps.bzl", "go_register_toolchains", "go_rules_dependencies")

# buildifier: disable=unnamed-macro
def go_setup():
    go_rules_dependencies()
    if not native.existing_rule("go_sdk"):
        go_register_toolchains(version = "host")
