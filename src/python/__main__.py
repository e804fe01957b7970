"""What Python runs when it is given this folder: the kernel, or its registration."""
import os
import sys

# ipykernel imports a debugger, which would warn of Python's frozen modules.
os.environ["PYDEVD_DISABLE_FILE_VALIDATION"] = "1"

if sys.argv[1:2] in (["install"], ["uninstall"]):
    from furca.registration import main
else:
    from furca.kernel import main

main()
