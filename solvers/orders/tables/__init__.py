"""From rows to tables: the header, the settings above it, and what each sheet holds."""
