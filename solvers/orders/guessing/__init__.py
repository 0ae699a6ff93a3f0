"""All the guessing: from titles and values to a Mapping and its doubts."""
