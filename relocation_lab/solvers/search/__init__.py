"""Our own local search: ruin and recreate."""
