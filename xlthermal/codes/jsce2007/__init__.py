"""The JSCE's specification of 2007 and those before it."""

from xlthermal.codes.jsce2007.check import Jsce2007Check
from xlthermal.codes.jsce2007.concrete import Jsce2007

CODE = Jsce2007()
CHECK = Jsce2007Check(CODE)
