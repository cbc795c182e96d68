"""The `cluster-deletion` command: arguments, signals, progress and display."""
