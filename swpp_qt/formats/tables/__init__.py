"""Text and workbook tables. A file passes through `cells`, then `columns`, then `curves`."""
