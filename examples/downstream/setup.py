from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

import rqcore

extension = Extension("lee_tools", ["lee_tools.pyx"], include_dirs=[rqcore.get_include()])
# Cython finds capi.pxd on sys.path by itself, except in an editable install of rqcore.
setup(ext_modules=cythonize([extension], include_path=[str(Path(rqcore.__file__).parents[1])]))
