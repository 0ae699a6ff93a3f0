"""What is solved: the network, its formulations and their cuts. Nothing here searches."""
