"""The bodies that the plan's kernels have for the full model: lone stops, breaks and the like."""
