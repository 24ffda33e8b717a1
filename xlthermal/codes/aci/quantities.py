"""The label and the unit of each line in the working of a mix under ACI 301."""

from xlthermal.text import Name, Text

LINES: dict[str, tuple[Text, str]] = {
    **{name.lower(): (Name(name, name), "%") for name in ("C3S", "C2S", "C3A", "C4AF", "SO3", "MgO", "Na2O", "K2O")},
    "free_lime": (Text("Free lime"), "%"),
    "blaine": (Text("Blaine fineness"), "m²/kg"),
    "alkali": (Text("Equivalent alkalis"), "%"),
    "ash_lime": (Text("CaO in the fly ash"), "%"),
    "pc": (Text("Cement over the binder"), ""),
    "F": (Text("The ash's CaO over the binder"), ""),
    "cement": (Text("All the binder"), "kg/m³"),
    "cement_heat": (Text("Heat of the cement when fully hydrated"), "kJ/kg"),
    "total_heat": (Text("Heat of the binder when fully hydrated, Hu"), "kJ/kg"),
    "ultimate_degree": (Text("Final degree of hydration, αu"), ""),
    "tau": (Text("Time constant of hydration, τ"), "h"),
    "beta": (Text("Slope of hydration, β"), ""),
    "energy": (Text("Activation energy, E"), "J/mol"),
    "reference_temperature": (Text("The temperature at which the model's constants hold"), "°C"),
}
