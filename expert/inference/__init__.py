"""Running the rules, and explaining what they concluded."""
