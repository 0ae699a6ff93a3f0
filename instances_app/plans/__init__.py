"""Routes as a dispatcher and the drivers need them, in their own names and units."""
