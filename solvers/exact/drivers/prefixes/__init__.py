"""A tree that branches on the next stop of the tour, bounded by the root's cuts without an LP."""
