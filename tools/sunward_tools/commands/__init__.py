"""One subcommand a file. Each imports its heavy libraries when it runs, so that --help answers at once."""
