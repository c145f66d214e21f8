"""Files of rows and cells, and JSON records."""
