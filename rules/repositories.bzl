"""The first of the two calls that a WORKSPACE file makes, and the rule for a Coq library from source."""

load("//rules/private/coq:index.bzl", "coq_index_repository")
load("//rules/private/coq:repository.bzl", _coq_repository = "coq_repository")
load("//rules/private/go:repositories.bzl", "go_repositories")
load("//toolchain/debian:repositories.bzl", "debian_repositories")

coq_repository = _coq_repository

def rules_ml_dependencies():
    """Declares the repositories that rules_ml needs. Each is fetched only when a build uses it."""
    debian_repositories()
    coq_index_repository()
    go_repositories()
