"""Converts a case of the Foundation line of OpenFOAM, versions 8 to 13, for twoVelocityFoam."""
