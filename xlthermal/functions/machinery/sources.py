"""The papers, as the functions cite them. Their Japanese titles are the originals, not translations."""

from xlthermal.text import Name

AMBIENT = Name(
    "Nakamura, Ogata, Tanimoto and Hamada, “Proposal of ambient temperature model for thermal stress analysis of "
    "mass concrete structure”",
    "中村・緒方・谷本・浜田「マスコンクリートの温度応力解析のための外気温モデルの提案」",
)
HYDRATION = Name(
    "Nakamura, Asakami, Tanimoto and Hamada, “Thermal stress analysis of the mass concrete structure based on "
    "temperature-dependent properties of concrete”",
    "中村・浅上・谷本・浜田「水和発熱過程および強度発現の温度依存性を考慮したマスコンクリートの温度応力解析」",
)
RING = Name(
    "Kamo and Tanabe, 「環状コンクリート構造物に対する Compensation Plane 法の適用」 (the CP method applied to rings)",
    "賀茂・田辺「環状コンクリート構造物に対する Compensation Plane 法の適用」",
)
THESIS = Name(
    "Nakajima, 「建築物の構造設計における温度荷重と荷重組合せに関する研究」 (thermal loads and load combinations)",
    "中島「建築物の構造設計における温度荷重と荷重組合せに関する研究」",
)
CREEP = Name(
    "Ueda and Dobashi, 「コンクリートのクリープ及び乾燥収縮解析のためのモデルについて」 (a model for creep and shrinkage)",
    "上田・土橋「コンクリートのクリープ及び乾燥収縮解析のためのモデルについて」",
)
MODEL_CODE = Name("fib Model Code 2010, 5.1.9.4.3", "fib Model Code 2010 の 5.1.9.4.3")
