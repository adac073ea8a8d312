"""A PyPSA network as a profile and a scenario."""
