"""The tables and forms that edit the open day."""
