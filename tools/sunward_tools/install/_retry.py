"""After a person has seen to the tracker, its axes need not wait out their faults."""

import json

from sunward_tools.install.connection import Connection


def retry_at_next_start(board: Connection) -> None:
    try:
        record = json.loads(board.read("state.json") or b"{}")
        kept = {key: value for key, value in record.items() if not key.endswith(("-retry", "-nudges"))}
    except (ValueError, AttributeError):
        return  # the board takes a damaged record for none
    if kept != record:
        board.write("state.json", json.dumps(kept).encode())
