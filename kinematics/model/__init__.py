"""The one mechanism model, its file form and its views."""
