"""What a column's title says for certain, and what it only suggests."""
