"""A user's own orders, as CSV or xlsx: cells → Mapping → Problem.

`guessing` alone guesses, and lists its doubts. The rest reads the cells as the Mapping says.
"""
