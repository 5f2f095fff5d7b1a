"""Looking after a tracker that is installed: its console, jogging it, and checking its parts."""
