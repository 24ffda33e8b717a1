"""The JCI's guidelines of 2008 and 2016, which the JSCE's specifications of 2012 and 2017 follow."""

from xlthermal.codes.jci.check import JciCheck
from xlthermal.codes.jci.concrete import Jci

CODE = Jci()
CHECK = JciCheck(CODE)
