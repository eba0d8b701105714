"""Reads, builds, measures and draws the cases of twoVelocityVOF."""
