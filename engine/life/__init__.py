"""A life model fitted to creep tests: its predictions, tables and figures."""
