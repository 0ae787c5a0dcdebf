"""Results as plain tables and figures."""
