"""What every reader shares: bytes, archives, lines, numbers and clock times, and their limits."""
