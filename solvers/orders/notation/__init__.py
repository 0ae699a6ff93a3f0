"""What the text of one cell may say: units, times, dates and positions."""
