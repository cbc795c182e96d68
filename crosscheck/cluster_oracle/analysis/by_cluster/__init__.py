"""The case analysis behind the bound of `by-cluster`. docs/by-cluster.md has the theorem and its proof."""
