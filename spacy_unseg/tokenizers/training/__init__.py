"""Each way to train a tokenizer. `choice` says which one the resources call for."""
