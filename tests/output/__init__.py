"""Results as text, tables, plots, reports and saved files."""
