"""How far a constant can be trusted, and where it comes from."""

from __future__ import annotations

from collections.abc import Iterable

from xlthermal.text import Text

RECALLED, ASSUMED, CHECKED, YOURS = "recalled", "assumed", "checked", "yours"
STATUSES = {
    RECALLED: Text("recalled", context="status"),
    ASSUMED: Text("assumed", context="status"),
    "seen": Text("one source", context="status"),
    "confirmed": Text("two sources", context="status"),
    CHECKED: Text("checked by you", context="status"),
    YOURS: Text("your input", context="status"),
}
"""The least trusted comes first."""
UNCHECKED = (RECALLED, ASSUMED)

SOURCES = {
    "jci": Text("JCI 2008 and 2016, from memory"),
    "jci_unsure": Text("JCI 2008 and 2016, from memory, and less sure than the rest"),
    "jsce2007": Text("JSCE 2007 and earlier, from memory"),
    "jsce2012": Text("JSCE 2012, from memory"),
    "ours": Text("Our own choice"),
    "unknown": Text("Not known"),
    "no_delay": Text("The code's delay for this cement is not known, so none is used"),
    "papers": Text("Printed by Nakamura and others, or by Kamo and Tanabe"),
    "expansion": Text("Printed by Nakamura and others, and in a cement maker's leaflet"),
    "secondary": Text("The JSCE's formula, as others quote it"),
    "notes": Text("A consultant's published notes on the codes"),
    "targets": Text("JSCE 2012 and 2017, as two others quote them"),
    "probability": Text("JCI 2008 and 2016, from memory; it gives the published 50% at 1.0 and 5% at 1.85"),
    "width": Text("JCI 2016 and JSCE 2017, from memory; it asks for the published 0.1% more steel than JCI 2008"),
    "aggregate": Text("1800 kg/m³ of aggregate that holds 1.5% of water"),
    "bare": Text("The JSCE's 12 to 14, from memory; Nakamura and others use 11.6 and 14"),
    "films": Text("The Korean specification of 1996, as a program's manual quotes it; the JSCE's are recalled alike"),
    "foam": Text("50 mm of polystyrene under a sheet: the JSCE's, from memory"),
    "blanket": Text("A blanket of 1 m²·K/W; they range from 0.5 to 1.5"),
    "wind": Text("US Army ETL 1110-2-365, and a second source"),
    "spt": Text("The usual 2.8 N, from memory"),
    "bearing": Text("Our own choice for a bearing layer; take yours from the soil report"),
    "bars": Text("JIS G 3112, as others quote it"),
    "ciria_heat": Text("CIRIA C766's model, as one program has it; it gives the guide's table of T1"),
    "ciria_tool": Text("CIRIA C766, as one program quotes it; it gives the guide's examples"),
    "ciria_sheets": Text("Prints of CIRIA's spreadsheets"),
    "ciria_both": Text("CIRIA C766, as one program quotes it, and prints of CIRIA's spreadsheets"),
    "ciria_memory": Text("CIRIA C766, from memory; it gives the guide's table of T1"),
    "c660": Text("CIRIA C660, from memory"),
    "circle": Text("The area of the nominal diameter"),
    "concreteworks": Text("Files saved by ConcreteWorks 2.1.3"),
    "schindler": Text("Schindler and Folliard's model, as others quote it"),
    "riding": Text("Riding and others, 2012, from memory; it gives the constants that ConcreteWorks saves"),
    "aci_memory": Text("ACI 207, 209 and 318, and ASTM C1074, from memory"),
    "aci301": Text("ACI 301-20, as the ACI's answers and a second source quote it"),
    "memory": Text("From memory"),
}


def least_trusted(statuses: Iterable[str]) -> str:
    return min(statuses, key=list(STATUSES).index, default=YOURS)
