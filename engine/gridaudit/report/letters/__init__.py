"""Letters to customers as PDF files, with their index."""
