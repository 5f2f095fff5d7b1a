"""What measures a motor's current. A file has build(table), which gives a function for the amperes."""
