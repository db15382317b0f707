"""`python -m rqcore`."""

import sys

from rqcore._cli.main import main

if __name__ == "__main__":
    sys.exit(main())
