"""The `sunward` command and what it needs on the host."""
