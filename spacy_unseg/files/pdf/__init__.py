"""The paragraphs of PDF files."""
