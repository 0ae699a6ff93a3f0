"""A Lagrangian bound on the models with flows, which never writes out their LP."""
