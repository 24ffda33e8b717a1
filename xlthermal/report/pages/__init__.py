"""The chapters of a pour's report, whose order is in `report.results`; and `inputs`, which serves every report."""
