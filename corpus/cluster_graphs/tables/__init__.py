"""Tables: lists of edges, matrices and adjacency lists, which have no fixed grammar."""
