"""`python -m quayline.cli` is `quayline`."""

from quayline.cli.main import main

if __name__ == "__main__":
    main()
