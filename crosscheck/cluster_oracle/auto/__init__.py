"""The fast exact solver. docs/solver.md gives the argument for each step.

Everything here counts the edges kept, not those deleted: a clique of s vertices keeps s(s-1)/2.
"""
