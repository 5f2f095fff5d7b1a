"""`sunward simulate --report`: one page that needs no network."""
