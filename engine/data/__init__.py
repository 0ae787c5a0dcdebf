"""Tests, tensile strengths, heats and curves, in the engine's units."""
