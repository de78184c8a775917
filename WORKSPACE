workspace(name = "rules_ml")

load("//rules:repositories.bzl", "rules_ml_dependencies")

rules_ml_dependencies()

load("//rules:setup.bzl", "rules_ml_setup")

rules_ml_setup()
