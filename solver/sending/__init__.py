"""Getting each driver's files to their phone, over the depot's own network."""
