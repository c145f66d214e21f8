"""One cutter for each model, what they share, and opening a saved one."""
