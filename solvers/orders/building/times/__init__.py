"""From cells to moments, from moments to windows, and from windows to one axis of minutes."""
