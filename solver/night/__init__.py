"""The night's charging in the yard, planned together with the rounds. See docs/night.md."""
