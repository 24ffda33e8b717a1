"""The geometry of a case whose blocks are CAD solids. Each block's edges are then only the box around it."""
