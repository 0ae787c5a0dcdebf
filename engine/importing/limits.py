"""Sizes beyond which a file is refused before it can exhaust memory."""

TEXT_BYTES = 2_000_000_000
LINE_CHARACTERS = 1_000_000
WORKBOOK_BYTES = 200_000_000
UNPACKED_BYTES = 1_000_000_000
SHEET_CELLS = 20_000_000  # the rectangle around a worksheet's filled cells
TABLE_ROWS = 500_000
READINGS = 30_000_000
CURVES = 5_000
