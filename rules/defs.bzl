"""The public API of rules_ml. docs/rules.md is its reference."""

load("//rules/private:binary.bzl", _ml_binary = "ml_binary", _ml_test = "ml_test", _ml_test_on_both_targets = "ml_test_on_both_targets")
load("//rules/private:coq.bzl", _coq_extraction = "coq_extraction", _coq_toolchain = "coq_toolchain")
load("//rules/private:library.bzl", _ml_library = "ml_library")
load("//rules/private:providers.bzl", _MlBinaryInfo = "MlBinaryInfo", _MlInfo = "MlInfo", _MlUnitInfo = "MlUnitInfo")
load("//rules/private:tool.bzl", _ml_tool = "ml_tool")
load("//rules/private:toolchain.bzl", _ml_toolchain = "ml_toolchain")

ml_library = _ml_library
ml_binary = _ml_binary
ml_test = _ml_test
ml_test_on_both_targets = _ml_test_on_both_targets
coq_extraction = _coq_extraction

ml_tool = _ml_tool
ml_toolchain = _ml_toolchain
coq_toolchain = _coq_toolchain

MlInfo = _MlInfo
MlUnitInfo = _MlUnitInfo
MlBinaryInfo = _MlBinaryInfo
