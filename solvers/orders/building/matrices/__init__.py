"""The travel times or distances that may come with a table of orders."""
