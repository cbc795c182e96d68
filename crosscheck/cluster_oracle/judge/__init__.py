"""Judging a solver in any language: running it, grading its answers, and shrinking what it gets wrong."""
