"""The release archive's programs are prebuilt, so it does not set rules_go up."""

def go_setup():
    pass
