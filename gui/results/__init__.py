"""Shows any `Report`: its answer, calculators, tables and figures."""
