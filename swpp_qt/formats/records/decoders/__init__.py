"""From the bytes of each record format to traces."""
