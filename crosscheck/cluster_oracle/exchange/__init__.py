"""The files that other solvers read and write: our encodings going out, and their models and proofs coming back."""
