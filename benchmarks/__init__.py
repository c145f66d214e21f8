"""Accuracy and speed on public data, beside the peers. See docs/benchmarks.md."""
