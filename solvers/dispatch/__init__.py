"""Changing routes that people already rely on, and choosing their times."""
