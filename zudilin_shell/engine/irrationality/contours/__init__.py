"""Contours that bound an integral by its value at a saddle point: found in floats, and checked in balls."""
