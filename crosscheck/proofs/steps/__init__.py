"""Hands the reference's steps to the checker in this folder. `write_steps` is the program that `make proofs` runs."""
