"""The second of the two calls that a WORKSPACE file makes."""

load("//rules/private/go:setup.bzl", "go_setup")

# buildifier: disable=unnamed-macro
def rules_ml_setup():
    """Registers the default toolchains. Toolchains registered before this call win over them."""
    go_setup()
    native.register_toolchains("@rules_ml//toolchain:all")
