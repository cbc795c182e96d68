"""What the search reports to a tracer. schema.json describes the stored form of these events."""
