"""The methods that solve an instance. They know no screen and no file.

The files in this folder are the paper's: Algorithm 1 in `matching`, `plan`, `insertion` and
`reopt`, and the ILP in `network` and `flows`. The folders are ours.

A function marked `@sped_up_by` is there to be read: its faster twin runs in its place, and the
tests hold the two equal.
"""
