"""The papers, as the functions cite them."""

AMBIENT = (
    "Nakamura, Ogata, Tanimoto and Hamada, “Proposal of ambient temperature model for thermal stress analysis of "
    "mass concrete structure”"
)
HYDRATION = (
    "Nakamura, Asakami, Tanimoto and Hamada, “Thermal stress analysis of the mass concrete structure based on "
    "temperature-dependent properties of concrete”"
)
HYDRATION_JA = (
    "中村・浅上・谷本・浜田「水和発熱過程および強度発現の温度依存性を考慮したマスコンクリートの温度応力解析」"
)
RING = (
    "Kamo and Tanabe, 「環状コンクリート構造物に対する Compensation Plane 法の適用」 (the CP method applied to rings)"
)
THESIS_JA = "中島「建築物の構造設計における温度荷重と荷重組合せに関する研究」"
THESIS = "Nakajima, 「建築物の構造設計における温度荷重と荷重組合せに関する研究」 (the Thesis)"
CREEP_JA = "上田・土橋「コンクリートのクリープ及び乾燥収縮解析のためのモデルについて」"
CREEP = "Ueda and Dobashi, 「コンクリートのクリープ及び乾燥収縮解析のためのモデルについて」 (a model for creep and shrinkage)"
