"""The provider that rules_go loads."""

PackageMetadataInfo = provider(doc = "No target gives this provider.", fields = [])
