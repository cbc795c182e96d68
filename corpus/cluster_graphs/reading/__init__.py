"""What every reader shares: a file as text, the options, the refusals, and the builder that makes the graph."""
