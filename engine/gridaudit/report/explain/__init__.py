"""An explanation for the terminal, as a page, and as a workbook."""
