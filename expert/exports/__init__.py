"""Files for other programs: pictures, animations, tables, mechanism documents and CAD."""
