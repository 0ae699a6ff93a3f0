"""A zip of solutions from someone's own solver: a whole set, with several seeds."""
