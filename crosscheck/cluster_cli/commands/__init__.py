"""One module for each subcommand, with `EXAMPLES` for its help, `configure(parser)` and `run(args)`."""
