"""What a bare number among a table's times may mean."""

NUMBERS, HOURS, DOTTED, HHMM = "numbers", "hours", "dotted", "hhmm"
MINUTES, SECONDS, UNIX, SERIAL = "minutes", "seconds", "unix", "serial"
FORMS = {
    NUMBERS: "plain numbers, in the unit of the travel times",
    MINUTES: "minutes after midnight",
    SECONDS: "seconds after midnight",
    HOURS: "hours, where 8.5 is 08:30",
    DOTTED: "hours and minutes, where 8.50 is 08:50",
    HHMM: "hours and minutes, where 850 is 08:50",
    UNIX: "Unix times",
    SERIAL: "a spreadsheet's days, where 0.5 is noon",
}
FIRST_SERIAL, LAST_SERIAL = 36_526, 73_050  # the years 2000 to 2099
