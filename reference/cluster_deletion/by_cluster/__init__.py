"""`by-cluster`: an algorithm that is not the paper's. docs/by-cluster.md has the theorem and its proof.

`rules` is the algorithm, `exchange` is the test by which rule CLUSTER drops a clique, and `dense` solves what rule
DENSE hands it.
"""
