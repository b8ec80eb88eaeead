"""From bytes to sheets: text files, workbooks and tables in memory each become a grid of cells."""
