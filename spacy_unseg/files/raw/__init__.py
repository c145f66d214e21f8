"""From a path to numbered lines: finding files, unpacking them and decoding them."""
