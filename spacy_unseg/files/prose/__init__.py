"""Running text: HTML, Markdown, and lines that were cut at a fixed width."""
