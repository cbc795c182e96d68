"""Closing the gap: `tiny` and `packing` are quick, and `branching` and `regions` leave a proof."""
