import sys

from mosa_gui.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
