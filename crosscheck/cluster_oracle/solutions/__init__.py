"""Solutions and bounds, whoever found them: reading, validating and keeping the best."""
