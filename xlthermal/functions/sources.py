"""The papers, as the functions cite them."""

AMBIENT = (
    "Nakamura, Ogata, Tanimoto and Hamada, “Proposal of ambient temperature model for thermal stress analysis of "
    "mass concrete structure”"
)
HYDRATION = (
    "Nakamura, Asakami, Tanimoto and Hamada, “Thermal stress analysis of the mass concrete structure based on "
    "temperature-dependent properties of concrete”"
)
