"""The stored form of a trace: producing it from the reference, and reading it back."""
