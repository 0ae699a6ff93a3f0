"""Leaderboards, comparisons and reports."""
