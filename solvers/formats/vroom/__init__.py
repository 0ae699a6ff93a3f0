"""VROOM's JSON: its input with shipments, and its output. Times are seconds, distances metres."""
