"""Closing the gap. `subsets` and `packing` are quick, and `branching` and `regions` leave a proof."""
