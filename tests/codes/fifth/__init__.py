"""A made-up design code, for a test. It borrows the JCI's concrete, and limits the peak's rise over the placing."""

from typing import Annotated

from xlthermal.codes.check import Assessment, Chapter, CodeCheck, Conclusions, Need, Table
from xlthermal.codes.jci.concrete import Jci
from xlthermal.codes.member import PEAK
from xlthermal.codes.working import Refused
from xlthermal.schema import Key, Row
from xlthermal.text import Name
from xlthermal.verdict import Check, Measure

RISE = Measure(Name("Rise over the placing", "温度上昇量"), "K", 1)


class Fifth(Jci):
    name, japanese, rank, title = "fifth", "第五基準", 5, Name("The fifth code", "第五基準")
    quantities = {"allowed_rise": (Name("Allowed rise", "許容温度上昇量"), "K")}  # noqa: RUF012

    def thermal(self, working, recipe):
        working.take("fifth.concrete.thermal")

    def check_heat_range(self, working, recipe, placing_temperature):
        pass


class FifthKeys(Row):
    exposure: Annotated[float, Key("環境係数", "", Name("A factor on the rise", "係数"), when=("code", "fifth"))] = 1.0


class FifthAssessment(Assessment):
    def __init__(self, member, settings):
        super().__init__(member, settings)
        per_metre = self.working.read("fifth.limit.rise").per_metre
        self.working.given(h=member.thickness, k=settings.exposure)
        self.limit = self.working.step(
            "allowed_rise", per_metre * member.thickness * settings.exposure, "{per_metre} × {h} × {k}"
        )

    def checks(self):
        peak = self.member.extremes[PEAK]
        yield Check("rise", RISE, peak._replace(value=peak.value - min(self.member.placing_temperatures)), self.limit)

    def needs(self):
        return {"rise": Need(PEAK)}

    def values(self):
        return {"allowed_rise": self.limit}


class FifthConclusions(Conclusions):
    def tables(self, units, language):
        rows = [[one.assessment.member.title, units.amount(one.assessment.limit, "K", 1)] for one in self.members]
        yield Table("Allowed rises", ["Member", "Rise"], rows)


class FifthCheck(CodeCheck):
    keys, conclusions = FifthKeys, FifthConclusions
    chapter = Chapter(Name("Fifth", "第五"), Name("By the fifth code", "第五基準による照査"), shows_working=True)

    def validate(self, working, settings, has_bars, has_air):
        if settings.exposure <= 0:
            raise Refused("exposure", "it must be positive")

    def assess(self, member, settings):
        return FifthAssessment(member, settings)


CODE = Fifth()
CHECK = FifthCheck(CODE)
