"""A user's own orders, from a spreadsheet to a Problem.

bytes → `sheets` → `tables` → `guessing` → a Mapping → `building` → a Problem → `read_back`

`notation` reads one cell and `titles` one title. Whatever is not certain is asked of `doubts`.
"""
