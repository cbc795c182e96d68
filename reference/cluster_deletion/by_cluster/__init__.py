"""`by-cluster`: this project's own algorithm, not the paper's. docs/by-cluster.md has the theorem and its proof.

`rules` is the algorithm, and `dense` solves what one rule hands it.
"""
