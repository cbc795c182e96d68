"""Testing a user's rule for safety, as `check-rule` and `assert_safe_rule` do.

checker         the run: which graphs, in which order, and when to stop
small_graphs    every graph of up to 8 vertices
larger_graphs   the corpus, the families and random graphs, from `kinds` and `variations`
premises        the rules of `--after`
rule_process    calling a rule where it can be stopped
optima          whether a place is safe, and the evidence if it is not
findings        what a run has found, which `report` puts into words
"""
