"""Checking a stored trace, ours or anyone's. Nothing here comes from the reference's rules, layers or search."""
