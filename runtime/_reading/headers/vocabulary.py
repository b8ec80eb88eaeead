"""The words by which a header is known. To add a language or a word, add it to `WORDS`.

Words are parted by spaces, and each is a regular expression in which a dot stands for a space or a sign. Case and
accents do not count. A Chinese or Japanese word is found anywhere in a header, and any other only as a whole word.
"""

import re
import unicodedata
from functools import cache

WORDS = {
    "English and symbols": {
        "suction": r"suction\w* suct? tension tens potential head pressure matric psi ψ\w? pf ua.?uw",
        "water": r"(water|moisture).?content moisture wc mc swc",
        "volumetric": r"volum(etri|iq)\w* vwc (theta|θ)([vw\d]|obs|meas)? vol",
        "gravimetric": r"grav\w* gwc gmc (theta|θ).?[gm] by.(weight|mass) dry.(weight|basis)",
        "saturation": r"saturation (theta|θ).(theta|θ).?s",
        "conductivity": r"conductivity cond permeability",
        "modelled": r"fit(ted|ting)? calc\w* sim(ulated)? pred\w* model\w* estimated? (theta|θ).vg"
        r" (theta|θ)(.?p|pred|fit|calc|sim|mod|est|hat|vg)",
        # A measurement is worked out too, so these mean a model's values only beside a plainer column.
        "worked_out": r"calc\w* estimated?",
        "mass": r"(?<!by.)(?<!dry.)(weights?|mass) dry.mass tare",
        "name": r"sample specimen id name soil station site location depth core horizon layer plot profile borehole"
        r" code mixture mix treatment replicate rep curve probe material label",
        "clay": r"(percent.)?clay(.content|.fraction|.percent|.pct)?",
        "void_ratio": r"void\w*",
        "branch": r"branch path direction process hysteresis",
        "drying": r"dry drying desorption drain(age|ing)",
        "wetting": r"(re)?wetting wet (a[bd])?sorption imbibition",
        # A column with one of these words is not a measurement of ours, whatever else it says.
        "other": r"sd std\w* error err uncertainty min max cv residual saturated initial stress strain cell confining"
        r" density temp(erature)? time date porosity volume diameter height notes? comments? unnamed index no nr point"
        r" (theta|θ).se ks(at)? k.s(at)? electric(al)? thermal air.(permeability|conductivity)",
    },
    "Portuguese": {
        "suction": r"sucção tensão potencial pressão matricial mátrico",
        "water": r"umidade humidade umid (teor|conteúdo)(.\w+)?.de.água",
        "gravimetric": r"(em|base).massa mássica",
        "saturation": r"saturação",
        "conductivity": r"condutividade permeabilidade",
        "modelled": r"ajustad[oa] estimad[oa] simulad[oa] previst[oa]",
        "worked_out": r"estimad[oa]",
        "mass": r"(?<!em.)(?<!base.)massa peso",
        "name": r"amostra solo profundidade camada parcela tratamento repetição",
        "clay": r"(teor.de.)?argila",
        "void_ratio": r"vazios",
        "drying": r"secagem",
        "wetting": r"h?umedecimento molhagem",
        "other": r"densidade porosidade desvio tempo temperatura saturad[oa] elétrica",
    },
    "Spanish": {
        "suction": r"succión presión",
        "water": r"humedad contenido(.\w+)?.de.agua contenido.hídrico",
        "saturation": r"saturación",
        "conductivity": r"conductividad permeabilidad",
        "mass": r"masa",
        "name": r"muestra suelo profundidad horizonte sitio tratamiento",
        "clay": r"(contenido.de.)?arcilla",
        "void_ratio": r"vacíos",
        "drying": r"secado",
        "wetting": r"humedecimiento humectación mojado",
        "other": r"densidad porosidad desviación tiempo fecha eléctrica",
    },
    "French": {
        "suction": r"succion potentiel pression",
        "water": r"teneur humidité",
        "gravimetric": r"massique pondérale",
        "conductivity": r"conductivité perméabilité",
        "modelled": r"ajustée? simulée? estimée? prédite?",
        "worked_out": r"estimée?",
        "mass": r"masse poids",
        "name": r"échantillon sol profondeur éprouvette",
        "clay": r"(teneur.en.)?argile",
        "void_ratio": r"vides",
        "drying": r"séchage",
        "wetting": r"humidification mouillage",
        "other": r"densité porosité écart temps température saturée électrique",
    },
    "German": {
        "suction": r"(saug|(boden)?wasser)spannung (matri[xk]|(boden)?wasser)poten[tz]ial"
        r" (unter|kapillar)?druck(höhe)?",
        "water": r"(boden)?wassergehalt (boden)?feuchte",
        "volumetric": r"volumenwassergehalt",
        "gravimetric": r"(massen|gewichts)wassergehalt",
        "saturation": r"(wasser)?sättigung\w*",
        "conductivity": r"(wasser)?leitfähigkeit durchlässigkeit\w*",
        "modelled": r"berechnet angepasst simuliert geschätzt",
        "worked_out": r"berechnet geschätzt",
        "mass": r"(trocken|feucht|nass)?(masse|gewicht)",
        "name": r"proben\w+ boden tiefe horizont standort",
        "clay": r"ton(gehalt|anteil)",
        "void_ratio": r"porenzahl",
        "drying": r"entwässerung",
        "wetting": r"bewässerung",
        "other": r"\w*dichte porosität zeit datum temperatur gesättigte? elektrische",
    },
    "Chinese": {
        "suction": r"吸力 基质势 水势 水头 负压 张力 压力",
        "water": r"含水[率量] 水分",
        "volumetric": r"[体容]积含水[率量]",
        "gravimetric": r"[质重質]量含水[率量]",
        "saturation": r"饱和度",
        "conductivity": r"导水率 渗透系数 水力传导",
        "modelled": r"拟合 预测 模拟 计算值",
        "mass": r"质量(?!含水) 重量(?!含水) [干湿]土?重",
        "name": r"样品 样本 试样 土样 编号 深度 土层",
        "clay": r"黏粒含量 粘粒含量",
        "void_ratio": r"孔隙比",
        "drying": r"脱湿 干燥",
        "wetting": r"吸湿 湿润",
        "other": r"密度 容重 孔隙[率度] 温度 时间 日期 误差 标准差 备注 (?<!非)饱和(?!度) 残余 初始 应力",
    },
    "Japanese": {
        "suction": r"サクション ポテンシャル 水頭 吸引圧 負圧 張力 圧力",
        "volumetric": r"体積含水率",
        "gravimetric": r"含水比",
        "saturation": r"飽和度",
        "conductivity": r"透水係数",
        "modelled": r"推定 予測 計算値 近似",
        "mass": r"質量(?!含水)",
        "name": r"試料 サンプル 供試体 深さ 地点",
        "clay": r"粘土含量 粘土分",
        "void_ratio": r"間隙比",
        "drying": r"排水過程 脱水過程",
        "wetting": r"吸水過程",
        "other": r"間隙率 時間 日時 誤差 備考 (?<!不)飽和(?!度) 残留 初期 応力",
    },
}
ENGLISH = "English and symbols"

_HAN_OR_KANA = "\u3040-\u30ff\u3400-\u9fff"
_SCRIPT_CHANGES = re.compile(rf"(?<=[{_HAN_OR_KANA}])(?=[a-zθψ\d])|(?<=[a-zθψ\d])(?=[{_HAN_OR_KANA}])")


@cache
def pattern(meaning: str, language: str | None = None) -> re.Pattern[str]:
    """Finds any word of that meaning in `plain` text."""
    lists = [words.get(meaning, "") for name, words in WORDS.items() if language in (None, name)]
    words = without_accents(" ".join(lists)).split()
    return re.compile("|".join(word if re.search(f"[{_HAN_OR_KANA}]", word) else rf"\b{word}\b" for word in words))


def plain(text: str) -> str:
    """Lower case with no accents, and with the words of camelCase and of different scripts apart."""
    text = re.sub(r"(?<=[a-z]{3})(?=[A-Z][A-Za-z]{2})", " ", text)
    return _SCRIPT_CHANGES.sub(" ", re.sub("[–−]", "-", without_accents(text)).lower())


def without_accents(text: str) -> str:
    return "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
