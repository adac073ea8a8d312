"""Generated from the protos by scripts/generate-python."""
