"""From plain results to text, tables, plots, reports and files. It fits nothing."""
