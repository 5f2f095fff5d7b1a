"""Lets littlefs spread its wear on a file system that is about to be more than half full.

The top folder, which holds the saved position, starts in blocks 0 and 1, which cannot move. At its hundredth
erase littlefs moves it out, but MicroPython 1.25's does that only while half of the blocks are free
(lfs2_dir_splittingcompact). Later, those two blocks would take all the wear. So it is made to happen first.
"""

from collections.abc import Collection

from sunward_tools.install.connection import Connection

REWRITES = 800  # of a file of so many bytes, which erases the folder's blocks over a hundred times
SIZE = 500
_BLOCK, _LARGEST_INLINE, _SPARE_BLOCKS = 4096, 512, 60  # the spare ones are for folders and the log

_REWRITE = f"""
import os
_free = os.statvfs("/")[3]
for _ in range({REWRITES}):
    with open("wear.tmp", "wb") as _file:
        _file.write(bytes({SIZE}))
    if not _ % 50 and os.statvfs("/")[3] < _free:
        break
os.remove("wear.tmp")
"""


def spread_wear(board: Connection, new_files: Collection[bytes]) -> None:
    needed = sum(len(data) // _BLOCK + 1 for data in new_files if len(data) > _LARGEST_INLINE)
    total, free = board.value("__import__('os').statvfs('/')[2:4]")
    if needed and free - needed - _SPARE_BLOCKS < total / 2:
        board.run(_REWRITE, 120)
