# The Jupyter kernel and the Python module. Compiled in by embed.sh, for `furca kernel --install`.
PYTHON_FILES = \
  src/python/__main__.py \
  src/python/furca/__init__.py \
  src/python/furca/client.py \
  src/python/furca/kernel.py \
  src/python/furca/registration.py

EXTRA_DIST += $(PYTHON_FILES) src/python/mypy.ini
