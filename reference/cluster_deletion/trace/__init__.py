"""Trace events, their stored form, and their display."""
