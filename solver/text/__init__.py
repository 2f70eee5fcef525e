"""Reading and writing text, YAML and JSON within limits, with errors that name the place."""
