"""VROOM's JSON: its input and its output. Times are seconds, and distances metres."""
