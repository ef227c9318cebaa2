"""Reading plain sentences, in English and Chinese, with a vocabulary and patterns kept as data."""
