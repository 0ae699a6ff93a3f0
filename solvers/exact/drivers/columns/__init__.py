"""Branch-and-price on the set-partitioning model."""
