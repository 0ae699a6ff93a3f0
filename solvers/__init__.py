"""Pickup-and-delivery routing as a plain library: problems, solvers and a checker."""

import sys

from solvers.moved import MovedModules

sys.meta_path.insert(0, MovedModules())
