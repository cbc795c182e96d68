"""Labelled graphs, results and files: what every other package shares. No name here is public under this path."""

__version__ = "0.3.0"
