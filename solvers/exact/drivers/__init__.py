"""What solves a model or bounds it: SCIP, HiGHS, and the searches of our own."""
