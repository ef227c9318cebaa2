"""What the multi-loop optimiser needs to know of gears: structures, ratios and tooth counts."""
