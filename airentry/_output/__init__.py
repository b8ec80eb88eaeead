"""Tables, files, plots and the HTML report."""
