"""Teaching: the glossary, worked solutions, inversions, the course and its worksheets."""
