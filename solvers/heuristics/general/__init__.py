"""The bodies that the plan's kernels have for a problem that is not plain."""
