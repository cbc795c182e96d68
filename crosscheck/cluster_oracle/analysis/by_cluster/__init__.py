"""The case analysis behind the bound of `by-cluster`. docs/by-cluster.md has the theorem and its proof.

`cases` defines the cases, and `search` finds their trees, which `make proofs` checks in Coq. `controls` follows real
graphs down the trees. `proof` runs the search and the controls for `analyze`, and needs no Coq.
"""
