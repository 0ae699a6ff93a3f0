"""From titles and values to a Mapping. `guess` lists the steps."""
