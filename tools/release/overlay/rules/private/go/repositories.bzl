"""The release archive's programs are prebuilt, so it needs no repository for Go."""

def go_repositories():
    pass
