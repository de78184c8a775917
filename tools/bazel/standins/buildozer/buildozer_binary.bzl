"""The extension that Bazel's own module names."""

buildozer_binary = module_extension(implementation = lambda _: None)
