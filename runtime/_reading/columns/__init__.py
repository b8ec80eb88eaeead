"""The meaning of a table's columns: which hold suction, water, conductivity and names, and in what units."""
