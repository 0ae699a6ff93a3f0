"""What users run: each starts from heuristic routes, and hands a model to a driver."""
