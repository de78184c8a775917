"""The first of the two calls that a WORKSPACE file makes."""

load("//rules/private/go:repositories.bzl", "go_repositories")
load("//toolchain/debian:repositories.bzl", "debian_repositories")

def rules_ml_dependencies():
    """Declares the repositories that rules_ml needs. Each is fetched only when a build uses it."""
    debian_repositories()
    go_repositories()
