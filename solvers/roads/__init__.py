"""Road times and distances in place of straight lines."""
