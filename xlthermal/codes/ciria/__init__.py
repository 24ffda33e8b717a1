"""CIRIA C766, "Control of cracking caused by restrained deformation in concrete"."""

from xlthermal.codes.ciria.check import CiriaCheck
from xlthermal.codes.ciria.concrete import Ciria

CODE = Ciria()
CHECK = CiriaCheck(CODE)
