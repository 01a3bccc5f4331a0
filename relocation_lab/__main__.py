"""`python -m relocation_lab` is `relocation-lab`."""

from .cli import main

if __name__ == "__main__":
    main(prog_name="relocation-lab")
