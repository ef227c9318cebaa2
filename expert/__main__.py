"""Run the product as ``python -m expert``."""

from expert.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
