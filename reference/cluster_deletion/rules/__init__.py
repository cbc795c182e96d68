"""The branching rules: pure functions from a graph to its branches.

Each module has `rule_x(graph, choose)`, which finds a place to apply the rule and returns None if there is none, and
`x_at(graph, place)`, which applies it at a place whose premises the caller has established.
"""
