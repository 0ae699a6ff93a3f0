"""Running a day: from one version of its plan to the next.

plan + `news` → `history` → `remainder` → a search, or one of the `edits` → `versions`
"""
