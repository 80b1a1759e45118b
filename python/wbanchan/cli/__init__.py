"""The `wbanchan` command, one file per subcommand."""
