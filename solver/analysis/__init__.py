"""Judging, adjusting and re-planning plans."""
