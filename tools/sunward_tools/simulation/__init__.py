"""`sunward simulate`: the firmware on virtual hardware, judged by pvlib."""
