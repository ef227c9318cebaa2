"""The working behind a result, set out as a textbook would."""
