"""What leaves the program for people to read: the report, the workbook and the figure."""
