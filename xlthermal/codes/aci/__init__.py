"""US practice: a thermal control plan by ACI 301."""

from xlthermal.codes.aci.check import AciCheck
from xlthermal.codes.aci.concrete import Aci

CODE = Aci()
CHECK = AciCheck(CODE)
