"""One description of a drawing, and the renderers that show it."""
