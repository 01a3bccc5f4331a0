"""Proved optima: a dynamic programme, and the tightened ILP."""
