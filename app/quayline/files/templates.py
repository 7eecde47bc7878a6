"""Small files that show the plainest form of a schedule, a tide table and a list of windows."""

from quayline.files.exports import csv_bytes

SCHEDULE_TEMPLATE = csv_bytes(
    [
        ("vessel", "line", "voyage", "eta", "due", "length_m", "draft_m", "moves"),
        ("Northern Tern", "BLU", "014E", "2027-01-04 06:00", "2027-01-05 04:00", 294, 12.4, 1850),
        ("Cape Sorrel", "ORB", "221W", "2027-01-04 13:30", "2027-01-05 03:00", 172, 9.1, 640),
        ("Amber Strait", "BLU", "087N", "2027-01-05 02:00", "2027-01-06 01:00", 260, 11.8, 1420),
    ]
)
TIDE_TEMPLATE = csv_bytes(
    [
        ("time", "height_m"),
        ("2027-01-04 02:10", 0.6),
        ("2027-01-04 08:22", 4.1),
        ("2027-01-04 14:35", 0.7),
        ("2027-01-04 20:47", 4.0),
        ("2027-01-05 03:00", 0.5),
    ]
)
WINDOWS_TEMPLATE = csv_bytes(
    [
        ("service", "line", "day", "time", "hours", "berth", "length_m", "moves", "grace_h"),
        ("AE1", "BLU", "Mon", "06:00", 22, None, 294, 1850, 6),
        ("Baltic feeder", "ORB", "Sun", "20:00", 14, None, 172, 640, 4),
    ]
)
