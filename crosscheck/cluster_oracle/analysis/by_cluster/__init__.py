"""The case analysis behind the bound of `by-cluster`. docs/by-cluster.md has the theorem and its proof.

`search` finds the trees of cases, and `checker` confirms them: it is the only module that a reader has to trust.
`controls` tests the two from outside, and `proof` runs all three.
"""
