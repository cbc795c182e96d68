"""Judging a port: another implementation of the paper's algorithm, which prints traces."""
