"""One module per family of cuts. Each `separate` takes a graph and the values of its arcs."""
