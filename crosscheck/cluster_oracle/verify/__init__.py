"""Cross-checking the engines, and auditing the reference rule by rule, over any number of graphs."""
