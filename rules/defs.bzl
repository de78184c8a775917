"""The public API of rules_ml. docs/rules.md is its reference."""

load("//rules/private:binary.bzl", _ml_binary = "ml_binary", _ml_test = "ml_test", _ml_test_on_both_targets = "ml_test_on_both_targets")
load("//rules/private:grammar.bzl", _ml_lex = "ml_lex", _ml_menhir = "ml_menhir", _ml_yacc = "ml_yacc")
load("//rules/private:library.bzl", _ml_library = "ml_library")
load("//rules/private:providers.bzl", _MlBinaryInfo = "MlBinaryInfo", _MlInfo = "MlInfo", _MlUnitInfo = "MlUnitInfo")
load("//rules/private:tool.bzl", _ml_tool = "ml_tool")
load("//rules/private:toolchain.bzl", _ml_toolchain = "ml_toolchain")
load("//rules/private/coq:gate.bzl", _coq_assumptions_test = "coq_assumptions_test", _coq_extraction = "coq_extraction")
load("//rules/private/coq:library.bzl", _coq_library = "coq_library")
load("//rules/private/coq:providers.bzl", _CoqInfo = "CoqInfo")
load("//rules/private/coq:toolchain.bzl", _coq_import = "coq_import", _coq_toolchain = "coq_toolchain")

ml_library = _ml_library
ml_binary = _ml_binary
ml_test = _ml_test
ml_test_on_both_targets = _ml_test_on_both_targets
ml_lex = _ml_lex
ml_yacc = _ml_yacc
ml_menhir = _ml_menhir

coq_library = _coq_library
coq_import = _coq_import
coq_extraction = _coq_extraction
coq_assumptions_test = _coq_assumptions_test

ml_tool = _ml_tool
ml_toolchain = _ml_toolchain
coq_toolchain = _coq_toolchain

MlInfo = _MlInfo
MlUnitInfo = _MlUnitInfo
MlBinaryInfo = _MlBinaryInfo
CoqInfo = _CoqInfo
