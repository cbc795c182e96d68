"""The upper bound, by column generation on the clique LP.

The LP has a column for each clique, worth the edges that it keeps, and uses each block at most once. Its dual gives
each block a price, such that every clique costs at least its edges. `master` and `tabu` look for good duals in
floating point, and only `pricing` makes them feasible, and so a bound.
"""
