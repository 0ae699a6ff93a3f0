"""The table behind every page, download and API answer; and lists and timetables made of it."""
