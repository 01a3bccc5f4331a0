"""Proved lower bounds, proofs of infeasibility, and the planning questions."""
