"""Polynomial methods with a proved factor, for symmetric distances. Lesson 14 has the proofs."""
