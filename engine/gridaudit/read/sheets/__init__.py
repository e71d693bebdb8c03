"""The sheets of xlsx, xls and ods files, each read to the same cells."""
