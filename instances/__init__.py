"""Example days."""
