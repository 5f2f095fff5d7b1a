"""Code that runs on the board, and is no part of the firmware's sources."""
