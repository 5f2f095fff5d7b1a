"""Starts the tracker when the board powers up."""

# No name is kept for the app, so that its memory is free once it has built the tracker.
__import__("sunward.app", None, None, ("",)).start().run()
