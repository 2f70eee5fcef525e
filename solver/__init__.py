"""Voltplan without a screen."""

__version__ = "1.0.0"
