"""The mirrors to try after the machine's. `tools/release/build --mirror=URL` puts some into the archive."""

DEFAULT_MIRRORS = []
