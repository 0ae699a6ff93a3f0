"""From the tables and their Mapping to a Problem."""
