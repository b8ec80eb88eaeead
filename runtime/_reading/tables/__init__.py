"""From sheets to tables: where each table lies, which row is its header, and which rows are data."""
