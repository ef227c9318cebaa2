"""The classical geometry of finite positions and of path curvature, in the plane."""
