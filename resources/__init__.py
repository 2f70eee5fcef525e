"""Presets, the van catalogue, icons and the map's files."""
