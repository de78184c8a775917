"""A short way to list what a `Separate Extraction` writes."""

def extracted(modules):
    return [module + extension for module in modules for extension in [".ml", ".mli"]]
