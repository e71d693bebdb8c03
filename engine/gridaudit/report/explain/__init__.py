"""An explanation for the terminal, as a statement to print, and as a workbook."""
