"""VRPLIB: TSPLIB's files for goods from depots, with PyVRP's further sections."""
